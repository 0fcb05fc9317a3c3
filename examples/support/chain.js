// A real runtime in this process: Rococo Asset Hub's WASM, run on storage held in a Map.
import { chainSpec } from '@substrate/connect-known-chains/rococo_v2_2_asset_hub'
import { encodeHeader, loadRuntime, toHex } from 'subscale'
import { loadCode } from 'subscale/executor'

export const CODE_KEY = '0x3a636f6465'
export const wasm = JSON.parse(chainSpec).genesis.raw.top[CODE_KEY]

/** What `BlockBuilder_apply_extrinsic` answers. */
export const SUCCESS = '0x0000'
export const BAD_PROOF = '0x010004'

let loading

/** Starts block 1 of a new chain, on which each of `funded` has a balance. */
export async function startChain(funded, genesisHash = `0x${'42'.repeat(32)}`) {
  const balance = 10n ** 15n
  const storage = new Map()
  const commit = ({ changes }) => {
    for (const [key, value] of changes) value ? storage.set(key, toHex(value)) : storage.delete(key)
  }

  loading ??= loadCode(wasm)
  const code = await loading
  const metadata = await code.metadata()
  const runtime = loadRuntime(metadata)

  const accounts = runtime.storage('System', 'Account')
  for (const account of funded) {
    const info = accounts.decode(null)
    const record = { ...info, providers: 1, data: { ...info.data, free: balance } }
    storage.set(accounts.key(account), toHex(accounts.value.encode(record)))
  }
  const issuance = runtime.storage('Balances', 'TotalIssuance')
  storage.set(issuance.key(), toHex(issuance.value.encode(balance * BigInt(funded.length))))

  const zero = new Uint8Array(32)
  const startBlock = async (number, parentHash) => {
    const block = encodeHeader({ parentHash, number, stateRoot: zero, extrinsicsRoot: zero, digest: [] })
    commit(await code.call('Core_initialize_block', block, storage))
  }
  // The runtime takes block 1's parent for its genesis.
  await startBlock(1, genesisHash)

  return {
    code,
    metadata,
    runtime,
    genesisHash,
    storage,
    startBlock,
    /** Calls a runtime API, and keeps none of its changes. */
    call: async (name, args) => toHex((await code.call(name, args, storage)).result),
    /** Applies an extrinsic. An invalid one changes nothing, as in a real block. */
    async apply(extrinsic) {
      const outcome = await code.call('BlockBuilder_apply_extrinsic', extrinsic, storage)
      if (outcome.result[0] === 0) commit(outcome)
      return toHex(outcome.result)
    },
    read(pallet, name, ...keys) {
      const entry = runtime.storage(pallet, name)
      return entry.decode(storage.get(entry.key(...keys)) ?? null)
    },
  }
}
