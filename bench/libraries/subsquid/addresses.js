import { decode, encode } from '@subsquid/ss58-codec'
import { toHex } from '@subsquid/util-internal-hex'

export const toAddress = (bytes) => encode({ prefix: 0, bytes })
export const fromAddress = (address) => decode(address).bytes

export const accountKey = (runtime) => (address) =>
  runtime.encodeStorageKey('System.Account', toHex(fromAddress(address)))
