import type { ByteArray } from '../core/bytes'
import { type BytesLike, toBytes } from '../core/hex'

const P1 = 0x9e3779b185ebca87n
const P2 = 0xc2b2ae3d27d4eb4fn
const P3 = 0x165667b19e3779f9n
const P4 = 0x85ebca77c2b2ae63n
const P5 = 0x27d4eb2f165667c5n

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value)
const rotate = (value: bigint, bits: bigint): bigint => wrap(value << bits) | (value >> (64n - bits))
const round = (state: bigint, lane: bigint): bigint => wrap(rotate(wrap(state + lane * P2), 31n) * P1)

function xxh64(data: DataView, seed: bigint): bigint {
  const length = data.byteLength
  let at = 0
  let hash = seed + P5
  if (length >= 32) {
    const lanes = [seed + P1 + P2, seed + P2, seed, seed - P1].map(wrap)
    while (at + 32 <= length)
      for (let i = 0; i < 4; i++, at += 8) lanes[i] = round(lanes[i], data.getBigUint64(at, true))
    hash = rotate(lanes[0], 1n) + rotate(lanes[1], 7n) + rotate(lanes[2], 12n) + rotate(lanes[3], 18n)
    for (const lane of lanes) hash = wrap((hash ^ round(0n, lane)) * P1 + P4)
  }
  hash = wrap(hash + BigInt(length))
  for (; at + 8 <= length; at += 8)
    hash = wrap(rotate(hash ^ round(0n, data.getBigUint64(at, true)), 27n) * P1 + P4)
  for (; at + 4 <= length; at += 4)
    hash = wrap(rotate(hash ^ wrap(BigInt(data.getUint32(at, true)) * P1), 23n) * P2 + P3)
  for (; at < length; at++) hash = wrap(rotate(hash ^ wrap(BigInt(data.getUint8(at)) * P5), 11n) * P1)
  hash = wrap((hash ^ (hash >> 33n)) * P2)
  hash = wrap((hash ^ (hash >> 29n)) * P3)
  return hash ^ (hash >> 32n)
}

/** xxHash64 under the seeds 0, 1 and so on, side by side. */
function twox(input: BytesLike, words: number): Uint8Array {
  const bytes = toBytes(input)
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const out = new DataView(new ArrayBuffer(words * 8))
  for (let seed = 0; seed < words; seed++) out.setBigUint64(seed * 8, xxh64(data, BigInt(seed)), true)
  return new Uint8Array(out.buffer)
}

/** xxHash of 8 bytes. It is no cryptographic hash. */
export const twox64 = (input: BytesLike): ByteArray => twox(input, 1)
/** xxHash of 16 bytes, as of the pallet and item names in a storage key. */
export const twox128 = (input: BytesLike): ByteArray => twox(input, 2)
/** xxHash of 32 bytes. It is no cryptographic hash. */
export const twox256 = (input: BytesLike): ByteArray => twox(input, 4)
