import { uint32At } from '../core/bytes'
import { once } from '../core/memo'
import { fromUtf8, textEncoder, utf8 } from '../core/text'

/** Constant text as UTF-8, in words of four bytes. */
export interface Literal {
  words: Int32Array
  length: number
}

export function literalOf(text: string): Literal {
  const bytes = utf8(text)
  const words = new Int32Array((bytes.length + 3) >> 2).map((_, i) => uint32At(bytes, 4 * i))
  return { words, length: bytes.length }
}

/** The two hex digits of each byte, as a little-endian u16. */
const hexPairs = /* @__PURE__ */ once(() =>
  Uint16Array.from({ length: 256 }, (_, byte) => {
    const digits = byte.toString(16).padStart(2, '0')
    return digits.charCodeAt(0) | (digits.charCodeAt(1) << 8)
  }),
)

const POWERS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8]

export const QUOTE = 34
export const COMMA = 44

/** Gathers JSON as bytes, so that the result is one flat string instead of thousands of joined pieces. */
export class JsonWriter {
  bytes = new Uint8Array(1 << 16)
  at = 0
  private view = new DataView(this.bytes.buffer)
  private readonly pairs = hexPairs()

  /** Makes room for `length` more bytes and a little over, and gives the position of the first. */
  reserve(length: number): number {
    if (this.at + length + 4 > this.bytes.length) this.grow(length)
    return this.at
  }

  char(code: number): void {
    const at = this.reserve(1)
    this.bytes[at] = code
    this.at = at + 1
  }

  literal({ words, length }: Literal): void {
    const at = this.reserve(length)
    const { view } = this
    for (let i = 0; i < words.length; i++) view.setInt32(at + 4 * i, words[i], true)
    this.at = at + length
  }

  /** A safe integer of 0 or more. */
  digits(value: number): void {
    if (value < 1e9) this.padded(value, 1)
    else {
      const high = Math.floor(value / 1e9)
      this.padded(high, 1)
      this.padded(value - high * 1e9, 9)
    }
  }

  /** Bytes as a string of `0x` hex. */
  hex(source: Uint8Array, start: number, length: number): void {
    let at = this.reserve(2 * length + 4)
    const { view, pairs } = this
    // A quote, 0 and x.
    view.setInt32(at, 0x783022, true)
    at += 3
    const end = start + length
    let i = start
    for (; i + 1 < end; i += 2, at += 4)
      view.setInt32(at, pairs[source[i]] | (pairs[source[i + 1]] << 16), true)
    if (i < end) {
      view.setUint16(at, pairs[source[i]], true)
      at += 2
    }
    this.bytes[at] = QUOTE
    this.at = at + 1
  }

  string(text: string): void {
    const at = this.reserve(text.length + 2) + 1
    const { bytes } = this
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i)
      if (code < 35 || code > 126 || code === 92) {
        this.json(text)
        return
      }
      bytes[at + i] = code
    }
    bytes[at - 1] = bytes[at + text.length] = QUOTE
    this.at = at + text.length + 1
  }

  /** Anything, the slow way. */
  json(value: unknown): void {
    const text = JSON.stringify(value)
    const at = this.reserve(3 * text.length)
    this.at += textEncoder().encodeInto(text, this.bytes.subarray(at)).written
  }

  text(): string | undefined {
    return fromUtf8(this.bytes.subarray(0, this.at))
  }

  private padded(value: number, least: number): void {
    let count = least
    while (count < 9 && value >= POWERS[count]) count++
    const start = this.reserve(count)
    const { bytes } = this
    for (let at = start + count - 1, rest = value | 0; at >= start; at--) {
      const next = (rest / 10) | 0
      bytes[at] = 48 + rest - next * 10
      rest = next
    }
    this.at = start + count
  }

  private grow(length: number): void {
    const larger = new Uint8Array(Math.max(this.at + length + 4, 2 * this.bytes.length))
    larger.set(this.bytes)
    this.bytes = larger
    this.view = new DataView(larger.buffer)
  }
}
