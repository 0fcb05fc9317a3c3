import type { ByteArray } from '../core/bytes'
import { expected, fail } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'
import { borrowBlake2b } from '../hash/blake2'
import { decodeBase58, encodeBase58, MAX_DIGITS } from './base58'

/** The prefix of Substrate's generic addresses. */
export const GENERIC_PREFIX = 42

/** The address at work stands after "SS58PRE", so that the two can be hashed where they are. */
const scratch = /* @__PURE__ */ Uint8Array.from({ length: 64 }, (_, i) => 'SS58PRE'.charCodeAt(i))
const START = 7

export function checkPrefix(prefix: number): number {
  if (!Number.isInteger(prefix) || prefix < 0 || prefix > 16383)
    expected('an SS58 prefix from 0 to 16383', prefix, 'invalid-address')
  if (prefix === 46 || prefix === 47) refuse(`has the reserved prefix ${prefix}`)
  return prefix
}

function refuse(reason: string): never {
  return fail('invalid-address', `The SS58 address ${reason}`)
}

export function addressAt(bytes: Uint8Array, at: number, length: number, prefix: number): string {
  let end = START
  if (checkPrefix(prefix) < 64) scratch[end++] = prefix
  else {
    scratch[end++] = 0x40 | ((prefix & 0xfc) >> 2)
    scratch[end++] = (prefix >> 8) | ((prefix & 3) << 6)
  }
  for (let i = 0; i < length; i++) scratch[end++] = bytes[at + i]
  const checksum = borrowBlake2b(scratch, end, 64)
  scratch[end++] = checksum[0]
  scratch[end++] = checksum[1]
  return encodeBase58(scratch, START, end)
}

/** The SS58 text of a 32-byte account id, or of a 33-byte ecdsa public key. */
export function encodeAddress(accountId: BytesLike, prefix: number): string {
  const id = toBytes(accountId)
  if (id.length !== 32 && id.length !== 33) expected('an account id of 32 bytes', id, 'invalid-address')
  return addressAt(id, 0, id.length, prefix)
}

/** The account id and the network prefix of an SS58 address. */
export function decodeAddress(address: string): { accountId: ByteArray; prefix: number } {
  if (typeof address !== 'string') expected('an SS58 address', address, 'invalid-address')
  const end = address.length > MAX_DIGITS ? 0 : decodeBase58(address, scratch, START) - 2
  if (end < 0) refuse(`is not base58 at character ${address.search(/[^1-9A-HJ-NP-Za-km-z]/) + 1}`)
  const first = scratch[START]
  const second = scratch[START + 1]
  const start = START + (first < 64 ? 1 : 2)
  if (end - start !== 32 && end - start !== 33)
    refuse(`has the wrong length for an account: ${address.length} characters`)
  const checksum = borrowBlake2b(scratch, end, 64)
  if (checksum[0] !== scratch[end] || checksum[1] !== scratch[end + 1])
    refuse('has a bad checksum, so it holds a typing mistake')
  if (first > 127) refuse('does not start with a network prefix')
  const prefix = first < 64 ? first : ((first & 63) << 2) | (second >> 6) | ((second & 63) << 8)
  return { accountId: scratch.slice(start, end), prefix: checkPrefix(prefix) }
}
