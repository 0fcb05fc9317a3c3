// A node on the loopback interface: JSON-RPC in front of the real runtime.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { json } from 'node:stream/consumers'
import { signExtrinsic, sr25519, toHex } from 'subscale'
import { blake2b256 } from 'subscale/hash'
import { u32, u128 } from 'subscale/scale'
import { startChain } from '../../examples/support/chain.js'
import { callOf } from './fixtures'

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

export async function startNode(funded) {
  const bystander = sr25519.fromUri('//Bystander')
  const chain = await startChain([bystander.accountId, ...funded])
  const { runtime, genesisHash } = chain
  const blocks = [{ hash: genesisHash, extrinsics: [], storage: new Map(chain.storage) }]
  const blockAt = (hash) => (hash ? blocks.find((block) => block.hash === hash) : blocks.at(-1))
  const nonceOf = (account) => chain.read('System', 'Account', account).nonce

  async function seal(extrinsics) {
    const hash = toHex(blake2b256(Uint8Array.of(blocks.length)))
    blocks.push({ hash, extrinsics, storage: new Map(chain.storage) })
    await chain.startBlock(blocks.length, hash)
  }
  await seal([])

  const methods = {
    state_getMetadata: () => toHex(chain.metadata),
    state_getRuntimeVersion: () => ({ specName: runtime.specName, specVersion: runtime.specVersion }),
    state_getStorage: (key, at) => blockAt(at).storage.get(key),
    state_getKeysPaged: (prefix, count, after, at) =>
      [...blockAt(at).storage.keys()]
        .filter((key) => key.startsWith(prefix) && key > (after ?? ''))
        .sort()
        .slice(0, count),
    state_queryStorageAt: (keys, at) => [
      { block: at, changes: keys.map((key) => [key, blockAt(at).storage.get(key)]) },
    ],
    state_call: (name, args) => chain.call(name, args),
    async payment_queryInfo(extrinsic) {
      const length = toHex(u32.encode(extrinsic.length / 2 - 1)).slice(2)
      const info = await chain.call('TransactionPaymentApi_query_info', extrinsic + length)
      return { partialFee: String(u128.decode(`0x${info.slice(-32)}`)) }
    },
    system_accountNextIndex: nonceOf,
    chain_getBlockHash: (number) => blocks[number ?? blocks.length - 1]?.hash,
    chain_getFinalizedHead: () => blocks.at(-1).hash,
    chain_getHeader: (at) => ({ number: `0x${blocks.indexOf(blockAt(at)).toString(16)}` }),
    chain_getBlock: (at) => ({ block: { extrinsics: blockAt(at).extrinsics } }),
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

  return { chain, ...(await serve(methods)) }
}
