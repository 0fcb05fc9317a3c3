import { keccak_256 } from '@noble/hashes/sha3.js'
import type { ByteArray } from '../core/bytes'
import { type BytesLike, toBytes } from '../core/hex'

/** Ethereum's hash, which is not SHA3-256. */
export const keccak256 = (input: BytesLike): ByteArray => keccak_256(toBytes(input))
