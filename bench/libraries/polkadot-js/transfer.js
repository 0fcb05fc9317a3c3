import { Keyring } from '@polkadot/keyring'
import { expandMetadata } from '@polkadot/types'
import { cryptoWaitReady } from '@polkadot/util-crypto'
import { load } from './load.js'

export async function signTransfer(bytes, { seed, path, recipient, amount, genesisHash }) {
  await cryptoWaitReady()
  const { registry, metadata } = load(bytes)
  const { tx, consts } = expandMetadata(registry, metadata)
  const pair = new Keyring({ type: 'sr25519' }).addFromUri(seed + path)
  return registry
    .createType('Extrinsic', tx.balances.transferKeepAlive(recipient, amount), { version: 4 })
    .sign(pair, { genesisHash, blockHash: genesisHash, nonce: 0, runtimeVersion: consts.system.version })
    .toHex()
}
