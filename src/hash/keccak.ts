import { keccak_256 } from '@noble/hashes/sha3.js'
import { type BytesLike, toBytes } from '../core/hex'

export const keccak256 = (input: BytesLike): Uint8Array => keccak_256(toBytes(input))
