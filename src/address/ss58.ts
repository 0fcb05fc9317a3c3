import { base58 } from '@scure/base'
import { blake2b512 } from '../hash/blake2'
import { expected, fail } from '../scale/errors'
import { type BytesLike, concat, toBytes, utf8 } from '../scale/hex'

/** The prefix of Substrate's generic addresses. */
export const GENERIC_PREFIX = 42

export function checkPrefix(prefix: number): number {
  if (!Number.isInteger(prefix) || prefix < 0 || prefix > 16383)
    expected('an SS58 prefix from 0 to 16383', prefix, 'invalid-address')
  if (prefix === 46 || prefix === 47) fail('invalid-address', `The SS58 prefix ${prefix} is reserved`)
  return prefix
}

const checksum = (body: Uint8Array): Uint8Array => blake2b512(concat(utf8('SS58PRE'), body)).subarray(0, 2)

/** The SS58 text of a 32-byte account id, or of a 33-byte ecdsa public key. */
export function encodeAddress(accountId: BytesLike, prefix: number): string {
  const id = toBytes(accountId)
  if (id.length !== 32 && id.length !== 33) expected('an account id of 32 bytes', id, 'invalid-address')
  const head =
    checkPrefix(prefix) < 64 ? [prefix] : [0x40 | ((prefix & 0xfc) >> 2), (prefix >> 8) | ((prefix & 3) << 6)]
  const body = concat(head, id)
  return base58.encode(concat(body, checksum(body)))
}

/** The account id and the network prefix of an SS58 address. */
export function decodeAddress(address: string): { accountId: Uint8Array; prefix: number } {
  if (typeof address !== 'string') expected('an SS58 address', address, 'invalid-address')
  const stray = address.search(/[^1-9A-HJ-NP-Za-km-z]/)
  if (stray >= 0) fail('invalid-address', `Not an SS58 address: character ${stray + 1} is not base58`)
  const data = address.length > 52 ? new Uint8Array() : base58.decode(address)
  const start = data[0] < 64 ? 1 : 2
  const end = data.length - 2
  if (end - start !== 32 && end - start !== 33)
    fail(
      'invalid-address',
      `Not an SS58 address of an account: ${address.length} characters is the wrong length`,
    )
  if (data[0] > 127) fail('invalid-address', 'Not an SS58 address: its first byte is no network prefix')
  const sum = checksum(data.subarray(0, end))
  if (sum[0] !== data[end] || sum[1] !== data[end + 1])
    fail('invalid-address', 'The SS58 address has a bad checksum, so it holds a typing mistake')
  const prefix = start === 1 ? data[0] : ((data[0] & 63) << 2) | (data[1] >> 6) | ((data[1] & 63) << 8)
  return { accountId: data.slice(start, end), prefix: checkPrefix(prefix) }
}
