import { blake2b } from '@noble/hashes/blake2.js'
import type { ByteArray } from '../core/bytes'
import { type BytesLike, toBytes } from '../core/hex'
import { lazyKernel } from '../core/kernel'
import code from './blake2b.generated'

const BLOCK = 128

const blockKernel = /* @__PURE__ */ lazyKernel(code)

/** BLAKE2b of the first `length` bytes, at the start of an array that the next call overwrites. */
export function borrowBlake2b(bytes: Uint8Array, length: number, dkLen: number): Uint8Array {
  const kernel = bytes.length <= BLOCK && blockKernel()
  if (!kernel) return blake2b(bytes.subarray(0, length), { dkLen })
  kernel.memory.set(bytes)
  kernel.run(length, dkLen)
  return kernel.memory
}

function blake2(input: BytesLike, hashLength: number): Uint8Array {
  const bytes = toBytes(input)
  return borrowBlake2b(bytes, bytes.length, hashLength).slice(0, hashLength)
}

/** BLAKE2b of 16 bytes, as in storage keys. */
export const blake2b128 = (input: BytesLike): ByteArray => blake2(input, 16)
/** BLAKE2b of 32 bytes: the usual hash of blocks, extrinsics and calls. */
export const blake2b256 = (input: BytesLike): ByteArray => blake2(input, 32)
/** BLAKE2b of 64 bytes, as in the SS58 checksum. */
export const blake2b512 = (input: BytesLike): ByteArray => blake2(input, 64)
