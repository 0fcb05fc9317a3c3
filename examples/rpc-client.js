// A small JSON-RPC client on `fetch`. The library has no network code: this is all that a node takes.
import { setTimeout } from 'node:timers/promises'
import {
  decodeBlock,
  formatAccount,
  lifetimeOf,
  loadRuntime,
  metadataDigest,
  nestedCalls,
  placeholderExtrinsic,
  prepareExtrinsic,
  signExtrinsic,
  toHex,
} from 'subscale'
import { u32 } from 'subscale/scale'

const RETRIES = 4
const DROPPED = ['UND_ERR_SOCKET', 'ECONNRESET', 'EPIPE']
const TIMEOUT_MS = 120_000

export function connect(url) {
  const runtimes = new Map()
  let id = 0

  async function post(body, tries = 0) {
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body,
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch((error) => {
      const reason = error.cause?.code ?? error.message
      // A node closes a connection that was idle, as during a runtime's long run.
      if (DROPPED.includes(reason) && tries < RETRIES) return undefined
      throw new Error(`The node does not answer: ${reason}`, { cause: error })
    })
    if (!response) return post(body, tries + 1)
    if (response.status !== 429 || tries === RETRIES) return response
    await response.body?.cancel()
    const asked = Number.parseInt(response.headers.get('Retry-After'), 10)
    await setTimeout(asked >= 0 ? Math.min(asked, 60) * 1000 : 250 * 2 ** tries)
    return post(body, tries + 1)
  }

  async function rpc(method, ...params) {
    const response = await post(JSON.stringify({ jsonrpc: '2.0', id: ++id, method, params }))
    if (!response.ok) throw new Error(`${method}: HTTP ${response.status}`)
    const { result, error } = await response.json().catch(() => {
      throw new Error(`${method}: the answer is not JSON, or is cut off`)
    })
    if (error) throw new Error(`${method}: ${error.message}${error.data ? ` (${error.data})` : ''}`)
    return result
  }

  const finalized = () => rpc('chain_getFinalizedHead')
  const numberOf = async (hash) => Number((await rpc('chain_getHeader', hash)).number)

  /** `undefined` where the runtime does not offer that version. Any other failure must not pass for that. */
  async function metadataAt(version, at) {
    try {
      const answer = await rpc('state_call', 'Metadata_metadata_at_version', toHex(u32.encode(version)), at)
      return answer === '0x00' ? undefined : answer
    } catch (error) {
      if (/not ?found/i.test(error.message)) return undefined
      throw error
    }
  }

  /** The newest stable version: only v16 names the chain's hasher, and v14 lacks runtime APIs. */
  const fetchMetadata = async (at) =>
    (await metadataAt(16, at)) ?? (await metadataAt(15, at)) ?? rpc('state_getMetadata', at)

  /** Runtimes hash v15, whatever else they offer. `token` is `{ decimals, tokenSymbol }`. */
  async function metadataHashAt(at, token) {
    const metadata = await metadataAt(15, at)
    if (!metadata) throw new Error('The runtime does not offer metadata v15, which a metadata hash needs')
    return metadataDigest(loadRuntime(metadata), token)
  }

  /** Metadata changes only with the spec version. */
  async function runtimeAt(at) {
    const { specVersion } = await rpc('state_getRuntimeVersion', at)
    if (!runtimes.has(specVersion)) runtimes.set(specVersion, loadRuntime(await fetchMetadata(at)))
    return runtimes.get(specVersion)
  }

  async function read(pallet, name, ...keys) {
    const at = await finalized()
    const entry = (await runtimeAt(at)).storage(pallet, name)
    return entry.decode(await rpc('state_getStorage', entry.key(...keys), at))
  }

  /** Each `[keys, value]` of a map, a page at a time and all at one block. */
  async function* entries(pallet, name, pageSize = 500) {
    const at = await finalized()
    const entry = (await runtimeAt(at)).storage(pallet, name)
    for (let after = null; ; ) {
      const keys = await rpc('state_getKeysPaged', entry.prefix(), pageSize, after, at)
      if (keys.length === 0) return
      const [{ changes }] = await rpc('state_queryStorageAt', keys, at)
      for (const [key, value] of changes) yield [entry.decodeKey(key), entry.decode(value)]
      after = keys.at(-1)
    }
  }

  /** Takes what `runtime.api` or `runtime.view` gives. */
  async function call({ name, args, result }, values) {
    return result.decode(await rpc('state_call', name, toHex(args.encode(values)), await finalized()))
  }

  /** The hash and events of one extrinsic of a block, its fee, its error if it failed, and the calls in it. */
  async function outcomeOf(blockHash, parentHash, block, index) {
    // A block runs under the runtime that its parent left.
    const runtime = await runtimeAt(parentHash)
    const events = await rpc('state_getStorage', runtime.storage('System', 'Events').key(), blockHash)
    // Someone else's odd extrinsic must not hide the outcome of ours.
    const { extrinsics } = decodeBlock(
      runtime,
      { extrinsics: block.extrinsics, events },
      { keepUndecodable: true },
    )
    const { hash, events: records, error, fee } = extrinsics[index]
    const calls = nestedCalls(runtime, extrinsics[index])
    return { hash, blockHash, index, records, events: records.map(({ event }) => event), error, fee, calls }
  }

  /** All that an account's next transaction needs. With `token`, the chain checks the metadata's hash too. */
  async function signingState(account, token) {
    const blockHash = await finalized()
    const runtime = await runtimeAt(blockHash)
    const params = {
      genesisHash: await rpc('chain_getBlockHash', 0),
      nonce: await rpc('system_accountNextIndex', formatAccount(account, 42)),
      mortality: { period: 64, blockNumber: await numberOf(blockHash), blockHash },
      metadataHash: token && (await metadataHashAt(blockHash, token)),
    }
    return { runtime, params }
  }

  /** What a call would cost an account, before there is a signature. A call may get part of it back. */
  async function fee(callValue, account, { scheme, token } = {}) {
    const { runtime, params } = await signingState(account, token)
    const request = prepareExtrinsic(runtime, callValue, account, params)
    const extrinsic = placeholderExtrinsic(runtime, request, { scheme })
    const args = toHex(extrinsic) + toHex(u32.encode(extrinsic.length)).slice(2)
    const info = await rpc('state_call', 'TransactionPaymentApi_query_info', args, params.mortality.blockHash)
    if (runtime.metadataVersion > 14)
      return runtime.api('TransactionPaymentApi', 'query_info').result.decode(info).partial_fee
    // v14 does not describe the answer, which ends in a balance.
    const balance = runtime.storage('Balances', 'TotalIssuance').value
    return balance.decode(`0x${info.slice(-2 * balance.encode(0).length)}`)
  }

  /** Submits a signed extrinsic, and waits until a finalized block holds it or `lastValidBlock` has passed. */
  async function submitSigned(hex, lastValidBlock, { pollMs = 3000 } = {}) {
    let parentHash = await finalized()
    const start = (await numberOf(parentHash)) + 1
    if (start > lastValidBlock) throw new Error(`The extrinsic's lifetime ended at block ${lastValidBlock}`)
    await rpc('author_submitExtrinsic', hex)

    for (let number = start; number <= lastValidBlock; number++) {
      while ((await numberOf(await finalized())) < number) await setTimeout(pollMs)
      const hash = await rpc('chain_getBlockHash', number)
      const { block } = await rpc('chain_getBlock', hash)
      const index = block.extrinsics.indexOf(hex)
      if (index >= 0) return { blockNumber: number, ...(await outcomeOf(hash, parentHash, block, index)) }
      parentHash = hash
    }
    throw new Error(`No block up to ${lastValidBlock} holds the extrinsic, and no later one can`)
  }

  /** Signs a call value, and submits it. */
  async function submit(callValue, signer, { pollMs, token } = {}) {
    const { runtime, params } = await signingState(signer.accountId, token)
    const { hex } = await signExtrinsic(runtime, callValue, signer, params)
    return submitSigned(hex, lifetimeOf(runtime, params.mortality).lastValidBlock, { pollMs })
  }

  return {
    rpc,
    metadata: async () => fetchMetadata(await finalized()),
    runtime: async () => runtimeAt(await finalized()),
    read,
    entries,
    call,
    fee,
    submit,
    submitSigned,
  }
}
