// Base58 for the few dozen bytes of an address. A limb holds three bytes or four digits, so that the
// product of two fits a double exactly.
import { once } from '../core/memo'

const ALPHABET = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz'
const DIGITS = /* @__PURE__ */ Int8Array.from({ length: 128 }, (_, code) =>
  ALPHABET.indexOf(String.fromCharCode(code)),
)
const FOUR_DIGITS = 11316496
const THREE_BYTES = 16777216

/** The longest text that `decodeBase58` takes. */
export const MAX_DIGITS = 52

const LIMBS = 14

/** Least significant first. Before a conversion they are of the old base, and after it of the new. */
const sharedLimbs = /* @__PURE__ */ new Int32Array(LIMBS)

/**
 * Makes a function that converts `count` limbs between bases, and gives their new count. With the powers of
 * the old base at hand, no product waits for a carry.
 */
function converter(from: number, to: number): (limbs: Int32Array, count: number) => number {
  const powers = Float64Array.from({ length: LIMBS * LIMBS }, (_, i) =>
    Number((BigInt(from) ** BigInt(Math.floor(i / LIMBS)) / BigInt(to) ** BigInt(i % LIMBS)) % BigInt(to)),
  )
  const sums = new Float64Array(LIMBS)
  return (limbs, count) => {
    const places = Math.min(count + 1, LIMBS)
    for (let place = 0; place < places; place++) {
      let sum = 0
      for (let i = place && place - 1; i < count; i++) sum += limbs[i] * powers[i * LIMBS + place]
      sums[place] = sum
    }
    let used = 0
    for (let place = 0, carry = 0; place < places; place++) {
      const sum = sums[place] + carry
      carry = Math.floor(sum / to)
      limbs[place] = sum - carry * to
      if (limbs[place]) used = place + 1
    }
    return used
  }
}

const toDigits = /* @__PURE__ */ once(() => converter(THREE_BYTES, FOUR_DIGITS))
const toBytes = /* @__PURE__ */ once(() => converter(FOUR_DIGITS, THREE_BYTES))

/** Takes up to 39 bytes. */
export function encodeBase58(bytes: Uint8Array, start: number, end: number): string {
  const limbs = sharedLimbs
  let count = 0
  for (let at = end; at > start; at -= 3)
    limbs[count++] =
      bytes[at - 1] | (at - start > 1 ? bytes[at - 2] << 8 : 0) | (at - start > 2 ? bytes[at - 3] << 16 : 0)
  count = toDigits()(limbs, count)
  const codes: number[] = []
  // Each leading zero byte is written as the digit for 0.
  for (let at = start; at < end && !bytes[at]; at++) codes.push(ALPHABET.charCodeAt(0))
  const zeros = codes.length
  const push = (value: number): void => {
    if (value || codes.length > zeros) codes.push(ALPHABET.charCodeAt(value % 58))
  }
  while (count--) {
    const limb = limbs[count]
    push((limb / 195112) | 0)
    push((limb / 3364) | 0)
    push((limb / 58) | 0)
    push(limb)
  }
  return String.fromCharCode(...codes)
}

/** Writes the bytes of `text` at `start`, and gives where they end, or -1 if it is not base58. */
export function decodeBase58(text: string, target: Uint8Array, start: number): number {
  const { length } = text
  const limbs = sharedLimbs
  const digits = DIGITS
  for (let i = 0, limb = 0; i < length; ) {
    const code = text.charCodeAt(i++)
    const digit = code < 128 ? digits[code] : -1
    if (digit < 0) return -1
    limb = limb * 58 + digit
    if ((length - i) & 3) continue
    limbs[(length - i) >> 2] = limb
    limb = 0
  }
  let count = toBytes()(limbs, (length + 3) >> 2)
  let at = start
  while (at - start < length && text.charCodeAt(at - start) === 49) target[at++] = 0
  for (const zerosEnd = at; count--; ) {
    const limb = limbs[count]
    if (limb >> 16 || at > zerosEnd) target[at++] = limb >> 16
    if (limb >> 8 || at > zerosEnd) target[at++] = limb >> 8
    target[at++] = limb
  }
  return at
}
