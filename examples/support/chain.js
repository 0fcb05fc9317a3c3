// A real runtime in this process: Rococo Asset Hub's WASM, run on storage held in a Map.
import { run_task } from '@acala-network/chopsticks-executor'
import { chainSpec } from '@substrate/connect-known-chains/rococo_v2_2_asset_hub'
import { loadRuntime, toHex } from 'subscale'
import { bytes, compact, fixedBytes, sequence, struct, u32 } from 'subscale/scale'

const CODE_KEY = '0x3a636f6465'
const wasm = JSON.parse(chainSpec).genesis.raw.top[CODE_KEY]

const hash = fixedBytes(32)
const header = struct({
  parentHash: hash,
  number: compact(u32),
  stateRoot: hash,
  extrinsicsRoot: hash,
  digest: sequence(bytes),
})

/** What `BlockBuilder_apply_extrinsic` answers. */
export const SUCCESS = '0x0000'
export const BAD_PROOF = '0x010004'

async function execute(storage, name, args) {
  const task = {
    id: 0,
    wasm,
    calls: [[name, args]],
    mockSignatureHost: 0,
    allowUnresolvedImports: true,
    runtimeLogLevel: 0,
    storageProofSize: 0,
  }
  const response = await run_task(task, {
    getStorage: async (key) => storage.get(key),
    getNextKey: async (prefix, key) =>
      [...storage.keys()].sort().find((next) => next > key && next.startsWith(prefix)),
  })
  if (!response.Call) throw new Error(`${name} failed: ${JSON.stringify(response)}`)
  return response.Call
}

let metadataAnswer

/** Starts block 1 of a new chain, on which each of `funded` has a balance. */
export async function startChain(funded, genesisHash = `0x${'42'.repeat(32)}`) {
  const balance = 10n ** 15n
  const storage = new Map()
  const commit = ({ storageDiff }) => {
    for (const [key, value] of storageDiff) value ? storage.set(key, value) : storage.delete(key)
  }

  metadataAnswer ??= await execute(storage, 'Metadata_metadata', [])
  const metadata = bytes.decode(metadataAnswer.result)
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
    const block = header.encode({ parentHash, number, stateRoot: zero, extrinsicsRoot: zero, digest: [] })
    commit(await execute(storage, 'Core_initialize_block', [toHex(block)]))
  }
  // The runtime takes block 1's parent for its genesis.
  await startBlock(1, genesisHash)

  return {
    metadata,
    runtime,
    genesisHash,
    storage,
    startBlock,
    /** Calls a runtime API, and keeps none of its changes. */
    call: async (name, args) => (await execute(storage, name, [args])).result,
    /** Applies an extrinsic. An invalid one changes nothing, as in a real block. */
    async apply(extrinsic) {
      const outcome = await execute(storage, 'BlockBuilder_apply_extrinsic', [extrinsic])
      if (outcome.result.startsWith('0x00')) commit(outcome)
      return outcome.result
    },
    read(pallet, name, ...keys) {
      const entry = runtime.storage(pallet, name)
      return entry.decode(storage.get(entry.key(...keys)) ?? null)
    },
  }
}
