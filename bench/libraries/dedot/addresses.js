import { QueryableStorage } from '@dedot/api'
import { decodeAddress, encodeAddress } from '@dedot/utils'

export const toAddress = (accountId) => encodeAddress(accountId, 0)
export const fromAddress = (address) => decodeAddress(address)

export function accountKey(registry) {
  const entry = new QueryableStorage(registry, 'System', 'Account')
  return (address) => entry.encodeKey(address)
}
