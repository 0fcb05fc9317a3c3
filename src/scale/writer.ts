import { copyHex } from '../core/hex'
import { Cursor } from './cursor'

export class Writer extends Cursor {
  /** Claims `length` bytes, and gives the position of the first. It may replace `bytes`. */
  claim(length: number): number {
    const start = this.at
    this.at = start + length
    if (this.at > this.bytes.length) this.grow()
    return start
  }

  byte(value: number): void {
    const at = this.claim(1)
    this.bytes[at] = value
  }

  uint16(value: number): void {
    const at = this.claim(2)
    this.bytes[at] = value
    this.bytes[at + 1] = value >> 8
  }

  uint32(value: number): void {
    const at = this.claim(4)
    const { bytes } = this
    bytes[at] = value
    bytes[at + 1] = value >> 8
    bytes[at + 2] = value >> 16
    bytes[at + 3] = value >> 24
  }

  /** A `Compact<u32>`, as every length is. */
  compact(value: number): void {
    if (value < 1 << 6) this.byte(value << 2)
    else if (value < 1 << 14) this.uint16((value << 2) | 1)
    else if (value < 1 << 30) this.uint32((value << 2) | 2)
    else {
      this.byte(3)
      this.uint32(value)
    }
  }

  /** `length` bytes, given as they are or as hex. */
  raw(data: ArrayLike<number> | string, length: number): void {
    const at = this.claim(length)
    if (typeof data === 'string') copyHex(data, this.bytes, at)
    else this.bytes.set(data, at)
  }

  /** Puts the length of all that was written since `start` in front of it. */
  prefixLength(start: number): void {
    const end = this.at
    this.compact(end - start)
    this.bytes.copyWithin(start + this.at - end, start, end)
    const after = this.at
    this.at = start
    this.compact(end - start)
    this.at = after
  }

  written(): Uint8Array {
    if (this.at <= 64) return this.bytes.slice(0, this.at)
    // Past the engine's in-heap size, this is a quarter cheaper than `slice`.
    const copy = new Uint8Array(this.at)
    copy.set(this.bytes.subarray(0, this.at))
    return copy
  }

  private grow(): void {
    const larger = new Uint8Array(Math.max(this.at, this.bytes.length * 2))
    larger.set(this.bytes)
    this.bytes = larger
  }
}
