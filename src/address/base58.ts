// Base58 for the few dozen bytes of an address. A limb holds three bytes or four digits, so that the
// product of two fits a double exactly.
import { hexAt } from '../core/hex'
import type { Kernel } from '../core/kernel'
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

const toBytes = /* @__PURE__ */ once(() => converter(FOUR_DIGITS, THREE_BYTES))

export function encodeBase58(bytes: Uint8Array, start: number, end: number): string {
  let text = ''
  for (let rest = BigInt(`${hexAt(bytes, start, end - start)}0`) >> 4n; rest; rest /= 58n)
    text = ALPHABET[Number(rest % 58n)] + text
  // Each leading zero byte is written as the digit for 0.
  for (let at = start; at < end && !bytes[at]; at++) text = `1${text}`
  return text
}

/** One array for each length of text, since the engine spreads a plain array far faster than a typed one. */
const codesByLength: number[][] = []

/** The same for up to 36 bytes of the kernel's input. */
export function base58ByKernel({ input, output, base58 }: Kernel, start: number, end: number): string {
  base58(start, end)
  let first = 0
  while (first < 50 && output[first] === 49) first++
  for (let at = start; at < end && !input[at]; at++) first--
  const length = 50 - first
  codesByLength[length] ??= []
  const codes = codesByLength[length]
  for (let i = 0; i < length; i++) codes[i] = output[first + i]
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
