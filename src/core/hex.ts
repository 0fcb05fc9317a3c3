import type { ByteArray } from './bytes'
import { isBytes } from './bytes'
import { expected, fail } from './errors'
import type { Kernel } from './kernel'
import { KERNEL_INPUT, loadKernel } from './kernel'
import { fromUtf8, textEncoder } from './text'

/** Text that starts with `0x`. This library writes it in lower case, but for EIP-55 addresses. */
export type Hex = `0x${string}`
/** Bytes, or the same as `0x` hex. */
export type BytesLike = Uint8Array | string

const DIGITS = /* @__PURE__ */ Uint8Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0))
const NIBBLES = /* @__PURE__ */ Int8Array.from({ length: 256 }, (_, code) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(code).toLowerCase()),
)

const high = (byte: number): number => DIGITS[byte >> 4]
const low = (byte: number): number => DIGITS[byte & 15]

/** Hashes are most of what an indexer decodes, and one unrolled call makes their text in one piece. */
export function hex32(b: Uint8Array, at: number): Hex {
  // biome-ignore format: two bytes a line
  return String.fromCharCode(
    48, 120,
    high(b[at + 0]), low(b[at + 0]), high(b[at + 1]), low(b[at + 1]),
    high(b[at + 2]), low(b[at + 2]), high(b[at + 3]), low(b[at + 3]),
    high(b[at + 4]), low(b[at + 4]), high(b[at + 5]), low(b[at + 5]),
    high(b[at + 6]), low(b[at + 6]), high(b[at + 7]), low(b[at + 7]),
    high(b[at + 8]), low(b[at + 8]), high(b[at + 9]), low(b[at + 9]),
    high(b[at + 10]), low(b[at + 10]), high(b[at + 11]), low(b[at + 11]),
    high(b[at + 12]), low(b[at + 12]), high(b[at + 13]), low(b[at + 13]),
    high(b[at + 14]), low(b[at + 14]), high(b[at + 15]), low(b[at + 15]),
    high(b[at + 16]), low(b[at + 16]), high(b[at + 17]), low(b[at + 17]),
    high(b[at + 18]), low(b[at + 18]), high(b[at + 19]), low(b[at + 19]),
    high(b[at + 20]), low(b[at + 20]), high(b[at + 21]), low(b[at + 21]),
    high(b[at + 22]), low(b[at + 22]), high(b[at + 23]), low(b[at + 23]),
    high(b[at + 24]), low(b[at + 24]), high(b[at + 25]), low(b[at + 25]),
    high(b[at + 26]), low(b[at + 26]), high(b[at + 27]), low(b[at + 27]),
    high(b[at + 28]), low(b[at + 28]), high(b[at + 29]), low(b[at + 29]),
    high(b[at + 30]), low(b[at + 30]), high(b[at + 31]), low(b[at + 31]),
  ) as Hex
}

const HEX_PIECE = 8192
const tail = /* @__PURE__ */ new Uint8Array(32)

export function hexAt(bytes: Uint8Array, start: number, length: number): Hex {
  if (length === 32) return hex32(bytes, start)
  const end = start + length
  let text = '0x'
  let at = start
  const kernel = length > 160 && loadKernel()
  for (; kernel && at < end; at += HEX_PIECE)
    text += digitsByKernel(kernel, bytes.subarray(at, Math.min(end, at + HEX_PIECE)))
  for (; at + 32 <= end; at += 32) text += hex32(bytes, at).slice(2)
  if (end - at >= 8) {
    for (let i = 0; at + i < end; i++) tail[i] = bytes[at + i]
    return (text + hex32(tail, 0).slice(2, 2 + 2 * (end - at))) as Hex
  }
  for (; at < end; at++) text += String.fromCharCode(high(bytes[at]), low(bytes[at]))
  return text as Hex
}

/** The digits of up to `HEX_PIECE` bytes. */
export function digitsByKernel({ input, output, toHex: run }: Kernel, bytes: Uint8Array): string {
  input.set(bytes)
  run(bytes.length)
  return fromUtf8(output.subarray(0, 2 * bytes.length)) as string
}

/** Lower-case `0x` hex. */
export function toHex(bytes: BytesLike): Hex {
  const data = toBytes(bytes)
  return hexAt(data, 0, data.length)
}

/** The number of bytes that a `Uint8Array` or a hex string stands for. */
export function byteLength(value: unknown): number {
  if (typeof value !== 'string') return isBytes(value) ? value.length : expected('bytes or 0x hex', value)
  if (value.charCodeAt(0) !== 48 || value.charCodeAt(1) !== 120)
    fail('invalid-value', 'Expected bytes or 0x hex, got a string that does not start with 0x')
  if (value.length & 1) fail('invalid-value', `Hex has an odd number of digits (${value.length - 2})`)
  return (value.length >> 1) - 1
}

/** `false` where a character is no digit. */
function copyByKernel(
  { input, output, fromHex }: Kernel,
  hex: string,
  target: Uint8Array,
  start: number,
): boolean {
  for (let from = 2; from < hex.length; from += KERNEL_INPUT) {
    const piece = hex.slice(from, from + KERNEL_INPUT)
    const { length } = piece
    textEncoder().encodeInto(piece, input)
    for (let at = length; at & 15; at++) input[at] = 48
    if (!fromHex(length)) return false
    target.set(output.subarray(0, length >> 1), start + (from >> 1) - 1)
  }
  return true
}

/** Writes the bytes of hex that `byteLength` has accepted. */
export function copyHex(hex: string, target: Uint8Array, start: number): void {
  const { length } = hex
  // Shorter text is not worth the call, and keys are no longer, so none enters the kernel.
  const kernel = length > 130 && loadKernel()
  if (kernel && copyByKernel(kernel, hex, target, start)) return
  // Negative once any character was no digit.
  let seen = 0
  for (let i = 2, at = start; i < length; i += 2) {
    const first = hex.charCodeAt(i)
    const second = hex.charCodeAt(i + 1)
    const byte = (NIBBLES[first & 255] << 4) | NIBBLES[second & 255]
    seen |= byte | (255 - (first | second))
    target[at++] = byte
  }
  if (seen < 0)
    fail(
      'invalid-value',
      `Hex has a character that is no digit at position ${hex.search(/(?<=..)[^\da-f]/is)}`,
    )
}

/** The bytes of `0x` hex. Bytes pass through uncopied. */
export function toBytes(input: BytesLike): ByteArray {
  if (input instanceof Uint8Array && input.constructor === Uint8Array) return input
  const length = byteLength(input)
  if (typeof input !== 'string')
    // A Node `Buffer` slices into views; a plain array copies.
    return new Uint8Array(input.buffer, input.byteOffset, length)
  const bytes = new Uint8Array(length)
  copyHex(input, bytes, 0)
  return bytes
}

/** Hex of up to this many bytes is read into one buffer that is used again. Engines make small arrays cheaply. */
const LOAN_BYTES = 1 << 17
let loanBuffer: ArrayBuffer | undefined
let lent: Uint8Array | undefined

/** `toBytes` for a caller that keeps no view of the result, and hands it to `giveBack` when it is done. */
export function borrowBytes(input: BytesLike): Uint8Array {
  if (typeof input !== 'string' || lent || input.length <= 130 || input.length > 2 * LOAN_BYTES)
    return toBytes(input)
  loanBuffer ??= new ArrayBuffer(LOAN_BYTES)
  const bytes = new Uint8Array(loanBuffer, 0, byteLength(input))
  copyHex(input, bytes, 0)
  lent = bytes
  return bytes
}

export function giveBack(bytes: Uint8Array): void {
  if (bytes === lent) lent = undefined
}

/** Whether `toBytes` takes this text. */
export const isHex = (text: string): boolean => text.length % 2 === 0 && /^0x[\da-fA-F]*$/.test(text)
