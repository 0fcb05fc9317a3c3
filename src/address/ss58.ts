import type { ByteArray } from '../core/bytes'
import { expected, fail } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'
import type { Kernel } from '../core/kernel'
import { loadKernel } from '../core/kernel'
import { borrowBlake2b } from '../hash/blake2'
import { base58ByKernel, decodeBase58, encodeBase58, MAX_DIGITS } from './base58'

/** The prefix of Substrate's generic addresses. */
export const GENERIC_PREFIX = 42

/** The address at work stands after "SS58PRE", so that the two can be hashed where they are. */
const START = 7
const LABEL = [83, 83, 53, 56, 80, 82, 69]
const ownScratch = /* @__PURE__ */ new Uint8Array(64)

function scratchOf(kernel: Kernel | false): Uint8Array {
  const scratch = kernel ? kernel.input : ownScratch
  for (let i = 0; i < START; i++) scratch[i] = LABEL[i]
  return scratch
}

/** The two bytes of the checksum of the scratch up to `end`. What follows that is lost. */
function checksumOf(kernel: Kernel | false, end: number): number {
  if (kernel) kernel.blake2b(end, 64, 0, end)
  const hash = kernel ? kernel.hash : borrowBlake2b(ownScratch.subarray(0, end), 64)
  return hash[0] | (hash[1] << 8)
}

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
  const kernel = loadKernel()
  const scratch = scratchOf(kernel)
  let end = START
  if (checkPrefix(prefix) < 64) scratch[end++] = prefix
  else {
    scratch[end++] = 0x40 | ((prefix & 0xfc) >> 2)
    scratch[end++] = (prefix >> 8) | ((prefix & 3) << 6)
  }
  for (let i = 0; i < length; i++) scratch[end++] = bytes[at + i]
  const checksum = checksumOf(kernel, end)
  scratch[end++] = checksum
  scratch[end++] = checksum >> 8
  return kernel && length === 32 ? base58ByKernel(kernel, START, end) : encodeBase58(scratch, START, end)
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
  const kernel = loadKernel()
  const scratch = scratchOf(kernel)
  const end = address.length > MAX_DIGITS ? 0 : decodeBase58(address, scratch, START) - 2
  if (end < 0) refuse(`is not base58 at character ${address.search(/[^1-9A-HJ-NP-Za-km-z]/) + 1}`)
  const first = scratch[START]
  const second = scratch[START + 1]
  const start = START + (first < 64 ? 1 : 2)
  if (end - start !== 32 && end - start !== 33)
    refuse(`has the wrong length for an account: ${address.length} characters`)
  if ((scratch[end] | (scratch[end + 1] << 8)) !== checksumOf(kernel, end))
    refuse('has a bad checksum, so it holds a typing mistake')
  if (first > 127) refuse('does not start with a network prefix')
  const prefix = first < 64 ? first : ((first & 63) << 2) | (second >> 6) | ((second & 63) << 8)
  return { accountId: scratch.slice(start, end), prefix: checkPrefix(prefix) }
}
