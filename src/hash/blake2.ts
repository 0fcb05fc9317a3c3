import { blake2b } from '@noble/hashes/blake2.js'
import type { ByteArray } from '../core/bytes'
import { type BytesLike, toBytes } from '../core/hex'
import { KERNEL_INPUT, loadKernel } from '../core/kernel'

/** The kernel counts in 32 bits. */
const MAX_KERNEL_LENGTH = 2 ** 31

/** The hash at the start of an array that the next call overwrites. */
export function borrowBlake2b(bytes: Uint8Array, dkLen: number): Uint8Array {
  const { length } = bytes
  const kernel = length < MAX_KERNEL_LENGTH && loadKernel()
  if (!kernel) return blake2b(bytes, { dkLen })
  let done = 0
  do {
    const piece = length > KERNEL_INPUT ? bytes.subarray(done, done + KERNEL_INPUT) : bytes
    kernel.input.set(piece)
    kernel.blake2b(piece.length, dkLen, done, length)
    done += KERNEL_INPUT
  } while (done < length)
  return kernel.hash
}

const blake2 = (input: BytesLike, hashLength: number): Uint8Array =>
  borrowBlake2b(toBytes(input), hashLength).slice(0, hashLength)

/** BLAKE2b of 16 bytes, as in storage keys. */
export const blake2b128 = (input: BytesLike): ByteArray => blake2(input, 16)
/** BLAKE2b of 32 bytes: the usual hash of blocks, extrinsics and calls. */
export const blake2b256 = (input: BytesLike): ByteArray => blake2(input, 32)
/** BLAKE2b of 64 bytes, as in the SS58 checksum. */
export const blake2b512 = (input: BytesLike): ByteArray => blake2(input, 64)
