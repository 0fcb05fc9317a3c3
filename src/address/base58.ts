// Base58 for the few dozen bytes of an address.
import { hexAt } from '../core/hex'
import type { Kernel } from '../core/kernel'

const ALPHABET = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz'
const DIGITS = /* @__PURE__ */ Int8Array.from({ length: 128 }, (_, code) =>
  ALPHABET.indexOf(String.fromCharCode(code)),
)

/** The longest text that `decodeBase58` takes. */
export const MAX_DIGITS = 52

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

/** The number that is being read, least significant byte first. */
const sharedNumber = /* @__PURE__ */ new Uint8Array(MAX_DIGITS)

/** Writes the bytes of `text` at `start`, and gives where they end, or -1 if it is not base58. */
export function decodeBase58(text: string, target: Uint8Array, start: number): number {
  const { length } = text
  const number = sharedNumber
  const digits = DIGITS
  let used = 0
  for (let i = 0, carry = 0; i < length; ) {
    const digit = digits[text.charCodeAt(i++)] ?? -1
    if (digit < 0) return -1
    carry = carry * 58 + digit
    // Four digits go in at once, since 58^4 times a byte still fits 32 bits.
    if ((length - i) & 3) continue
    for (let place = 0; place < used; place++) {
      carry = (carry + Math.imul(number[place], 58 ** 4)) | 0
      number[place] = carry
      carry >>>= 8
    }
    for (; carry; carry >>>= 8) number[used++] = carry
  }
  let at = start
  while (text.charCodeAt(at - start) === 49) target[at++] = 0
  while (used) target[at++] = number[--used]
  return at
}
