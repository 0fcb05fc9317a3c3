import { blake2b } from '@noble/hashes/blake2.js'
import { type BytesLike, toBytes } from '../scale/hex'

const blake2 = (input: BytesLike, dkLen: number): Uint8Array => blake2b(toBytes(input), { dkLen })

export const blake2b128 = (input: BytesLike): Uint8Array => blake2(input, 16)
export const blake2b256 = (input: BytesLike): Uint8Array => blake2(input, 32)
export const blake2b512 = (input: BytesLike): Uint8Array => blake2(input, 64)
