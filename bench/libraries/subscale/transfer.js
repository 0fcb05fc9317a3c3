import { loadRuntime, signExtrinsic, sr25519 } from '../../../dist/index.js'

export async function signTransfer(metadata, { seed, path, recipient, amount, genesisHash }) {
  const runtime = loadRuntime(metadata)
  const call = runtime.call('Balances', 'transfer_keep_alive').encode({ dest: recipient, value: amount })
  const params = { genesisHash, nonce: 0, mortality: 'immortal' }
  return (await signExtrinsic(runtime, call, sr25519.fromUri(seed + path), params)).hex
}
