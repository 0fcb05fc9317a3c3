// A node on the loopback interface: JSON-RPC in front of the real runtime.
import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { encodeHeader, signExtrinsic, sr25519, toHex } from 'subscale'
import { blake2b256 } from 'subscale/hash'
import { u32, u128 } from 'subscale/scale'
import { extrinsicsRoot } from 'subscale/trie'
import { CODE_KEY, startChain, wasm } from '../../examples/support/chain.js'
import { callOf } from './fixtures'
import { ROOT } from './project'
import { wholeTrie } from './trie'

/** Answers JSON-RPC by `methods`. One that throws an error with a `status` gives that HTTP status. */
export async function serve(methods) {
  const requests = []
  const server = createServer(async (request, response) => {
    const { id, method, params = [] } = await json(request)
    requests.push(method)
    try {
      response.end(JSON.stringify({ jsonrpc: '2.0', id, result: (await methods[method](...params)) ?? null }))
    } catch (error) {
      if (error.status) response.writeHead(error.status).end('Try again later')
      else response.end(JSON.stringify({ jsonrpc: '2.0', id, error: { code: 1010, message: error.message } }))
    }
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return {
    requests,
    url: `http://127.0.0.1:${server.address().port}`,
    stop: () => server.close().closeAllConnections(),
  }
}

/** A block on top of `parent`, with its header as a node's JSON has it. */
function blockOf(parent, extrinsics, entries, version) {
  const storage = new Map([...entries, [CODE_KEY, wasm]])
  const { root, prove } = wholeTrie(storage, version)
  const header = {
    parentHash: parent?.hash ?? toHex(new Uint8Array(32)),
    number: `0x${(parent ? Number(parent.header.number) + 1 : 0).toString(16)}`,
    stateRoot: toHex(root),
    extrinsicsRoot: toHex(extrinsicsRoot(extrinsics)),
    digest: { logs: [] },
  }
  return { hash: toHex(blake2b256(encodeHeader(header))), header, extrinsics, storage, prove }
}

/** `methods` may be changed while it runs, and `seal([])` adds an empty block. */
export async function startNode(funded, { stateVersion = 1 } = {}) {
  const bystander = sr25519.fromUri('//Bystander')
  const blocks = [blockOf(undefined, [], [], stateVersion)]
  const chain = await startChain([bystander.accountId, ...funded], blocks[0].hash)
  const { runtime, genesisHash } = chain
  const blockAt = (hash) => (hash ? blocks.find((block) => block.hash === hash) : blocks.at(-1))
  const nonceOf = (account) => chain.read('System', 'Account', account).nonce

  async function seal(extrinsics) {
    blocks.push(blockOf(blocks.at(-1), extrinsics, chain.storage, stateVersion))
    await chain.startBlock(blocks.length, blocks.at(-1).hash)
  }
  await seal([])

  const methods = {
    state_getMetadata: () => toHex(chain.metadata),
    state_getRuntimeVersion: () => ({ specName: runtime.specName, specVersion: runtime.specVersion }),
    state_getStorage: (key, at) => blockAt(at).storage.get(key),
    state_getReadProof: (keys, at) => ({ at, proof: blockAt(at).prove(keys) }),
    state_getKeysPaged: (prefix, count, after, at) =>
      [...blockAt(at).storage.keys()]
        .filter((key) => key.startsWith(prefix) && key > (after ?? ''))
        .sort()
        .slice(0, count),
    state_queryStorageAt: (keys, at) => [
      { block: at, changes: keys.map((key) => [key, blockAt(at).storage.get(key)]) },
    ],
    state_call: (name, args) =>
      chain.call(name, args).catch((error) => {
        throw error.code === 'not-found' ? new Error(`Exported method ${name} is not found`) : error
      }),
    async payment_queryInfo(extrinsic) {
      const length = toHex(u32.encode(extrinsic.length / 2 - 1)).slice(2)
      const info = await chain.call('TransactionPaymentApi_query_info', extrinsic + length)
      return { partialFee: String(u128.decode(`0x${info.slice(-32)}`)) }
    },
    system_accountNextIndex: nonceOf,
    chain_getBlockHash: (number) => blocks[number ?? blocks.length - 1]?.hash,
    chain_getFinalizedHead: () => blocks.at(-1).hash,
    chain_getHeader: (at) => blockAt(at).header,
    chain_getBlock: (at) => ({ block: { header: blockAt(at).header, extrinsics: blockAt(at).extrinsics } }),
    async author_submitExtrinsic(extrinsic) {
      // Someone else's extrinsic comes first, so that a client has to find its own events.
      const params = { genesisHash, nonce: nonceOf(bystander.accountId), mortality: 'immortal' }
      const other = (
        await signExtrinsic(
          runtime,
          callOf('System', 'remark_with_event', { remark: '0x' }),
          bystander,
          params,
        )
      ).hex
      await chain.apply(other)
      const outcome = await chain.apply(extrinsic)
      const included = outcome.startsWith('0x00')
      await seal(included ? [other, extrinsic] : [other])
      await seal([])
      if (!included) throw new Error(`Invalid Transaction: ${outcome}`)
      return toHex(blake2b256(extrinsic))
    },
  }

  return { chain, methods, seal, ...(await serve(methods)) }
}

/** Runs examples/online.js without blocking this process, in which its node lives. */
export const online = (args, options = {}) =>
  new Promise((resolve) => {
    const program = join(ROOT, 'examples/online.js')
    execFile(
      process.execPath,
      [program, ...args],
      { env: {}, maxBuffer: 2 ** 26, ...options },
      (error, stdout, stderr) => resolve({ status: error ? error.code : 0, stdout, stderr }),
    )
  })
