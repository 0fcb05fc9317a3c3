// A small JSON-RPC client on `fetch`. The library has no network code: this is all that a node takes.
import { setTimeout } from 'node:timers/promises'
import { decodeBlock, formatAccount, lifetimeOf, loadRuntime, signExtrinsic, toHex } from 'subscale'

export function connect(url) {
  const runtimes = new Map()
  let id = 0

  async function rpc(method, ...params) {
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify({ jsonrpc: '2.0', id: ++id, method, params }),
    })
    if (!response.ok) throw new Error(`${method}: HTTP ${response.status}`)
    const { result, error } = await response.json()
    if (error) throw new Error(`${method}: ${error.message}${error.data ? ` (${error.data})` : ''}`)
    return result
  }

  const finalized = () => rpc('chain_getFinalizedHead')
  const numberOf = async (hash) => Number((await rpc('chain_getHeader', hash)).number)

  /** `state_getMetadata` gives v14, which lacks runtime APIs, so the runtime is asked for v15 first. */
  async function fetchMetadata(at) {
    const newer = await rpc('state_call', 'Metadata_metadata_at_version', '0x0f000000', at).catch(
      () => '0x00',
    )
    return newer === '0x00' ? rpc('state_getMetadata', at) : newer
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

  /** The events of one extrinsic of a block, its fee, and its error if it failed. */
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
    const { events: records, error, fee } = extrinsics[index]
    return { blockHash, events: records.map(({ event }) => event), error, fee }
  }

  /** Signs a call value, submits it, and waits until a finalized block holds it or it has expired. */
  async function submit(callValue, signer, { pollMs = 3000 } = {}) {
    const blockHash = await finalized()
    const runtime = await runtimeAt(blockHash)
    const mortality = { period: 64, blockNumber: await numberOf(blockHash), blockHash }
    const { hex } = await signExtrinsic(runtime, callValue, signer, {
      genesisHash: await rpc('chain_getBlockHash', 0),
      nonce: await rpc('system_accountNextIndex', formatAccount(signer.accountId, 42)),
      mortality,
    })
    await rpc('author_submitExtrinsic', hex)

    const { firstValidBlock, lastValidBlock } = lifetimeOf(runtime, mortality)
    for (let number = firstValidBlock, parentHash = blockHash; number <= lastValidBlock; number++) {
      while ((await numberOf(await finalized())) < number) await setTimeout(pollMs)
      const hash = await rpc('chain_getBlockHash', number)
      const { block } = await rpc('chain_getBlock', hash)
      const index = block.extrinsics.indexOf(hex)
      if (index >= 0) return outcomeOf(hash, parentHash, block, index)
      parentHash = hash
    }
    throw new Error(`No block up to ${lastValidBlock} holds the extrinsic, and no later one can`)
  }

  return { rpc, runtime: async () => runtimeAt(await finalized()), read, entries, call, submit }
}
