import { run_task } from '@acala-network/chopsticks-executor'

export function dryRunner({ wasm, unpacked, nextState, metadataCall, extrinsic }) {
  const [compressedHex, unpackedHex] = [wasm, unpacked].map(
    (bytes) => `0x${Buffer.from(bytes).toString('hex')}`,
  )
  const keys = [...nextState.keys()].sort()
  const storage = {
    getStorage: async (key) => nextState.get(key),
    getNextKey: async (prefix, key) => keys.find((next) => next > key && next.startsWith(prefix)),
  }
  const settings = {
    id: 0,
    mockSignatureHost: 0,
    allowUnresolvedImports: true,
    runtimeLogLevel: 0,
    storageProofSize: 0,
  }
  const run = (hex, calls) => run_task({ ...settings, wasm: hex, calls }, storage)
  const apply = ['BlockBuilder_apply_extrinsic', [extrinsic]]
  return {
    // It keeps no compiled code between tasks, so one task does both.
    first: () => run(compressedHex, [metadataCall, apply]),
    further: () => run(unpackedHex, [apply]),
    eventsOf: ({ Call }, key) => new Map(Call.storageDiff).get(key),
  }
}
