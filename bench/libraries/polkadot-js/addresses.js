import { expandMetadata } from '@polkadot/types'
import { compactStripLength, u8aToHex } from '@polkadot/util'
import { cryptoWaitReady, decodeAddress, encodeAddress } from '@polkadot/util-crypto'

// Its hashes use WebAssembly only once this has resolved.
await cryptoWaitReady()

export const toAddress = (accountId) => encodeAddress(accountId, 0)
export const fromAddress = (address) => decodeAddress(address)

export function accountKey({ registry, metadata }) {
  const { account } = expandMetadata(registry, metadata).query.system
  return (address) => u8aToHex(compactStripLength(account(address))[1])
}
