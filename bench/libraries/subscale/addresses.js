import { decodeAddress, encodeAddress } from '../../../dist/index.js'

export const toAddress = (accountId) => encodeAddress(accountId, 0)
export const fromAddress = (address) => decodeAddress(address).accountId

export function accountKey(runtime) {
  const entry = runtime.storage('System', 'Account')
  return (address) => entry.key(address)
}
