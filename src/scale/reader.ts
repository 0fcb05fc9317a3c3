import { uint32At } from '../core/bytes'
import { countBytes, fail } from '../core/errors'
import { Cursor } from './cursor'

export class Reader extends Cursor {
  end: number = this.bytes.length
  // The stretches of input that `windows.ts` last turned into hex, and copied.
  hexWindow = ''
  hexStart = 0
  copyWindow: ArrayBuffer | undefined
  copyStart = 0
  copyEnd = 0

  /** Claims `length` bytes, and gives the position of the first. */
  take(length: number): number {
    const start = this.at
    if (length > this.end - start) this.tooShort(countBytes(length))
    this.at = start + length
    return start
  }

  byte(): number {
    return this.bytes[this.take(1)]
  }

  /** The tag of a `bool` or an `Option`. */
  flag(what: string): boolean {
    const byte = this.byte()
    if (byte > 1) this.refuse(`Expected 0 or 1 for ${what}, got ${byte}`, 1)
    return byte === 1
  }

  /** A `Compact<u32>`, as every length is. */
  compact(): number {
    const first = this.byte()
    return first & 3 ? this.longCompact(first) : first >> 2
  }

  /** Checks `count` elements against the input, before anything is allocated for them. */
  expectElements(count: number, minSize: number): number {
    if (minSize === 0) this.countEmpty(count)
    else if (count * minSize > this.end - this.at)
      this.tooShort(`${count} elements of at least ${countBytes(minSize)}`)
    return count
  }

  /** Reads a byte length and confines reading to it. Gives what `leave` needs. */
  enter(): number {
    const outerEnd = this.end
    const start = this.take(this.compact())
    this.end = this.at
    this.at = start
    return outerEnd
  }

  leave(outerEnd: number): void {
    this.finish()
    this.end = outerEnd
  }

  constant(prefix: readonly number[]): void {
    for (const wanted of prefix) {
      const byte = this.byte()
      if (byte !== wanted) this.refuse(`Expected the index byte ${wanted}, got ${byte}`, 1)
    }
  }

  finish(): void {
    if (this.at < this.end)
      fail('trailing-bytes', `${countBytes(this.end - this.at)} left over after the value`, this.at)
  }

  /** Fails for the last `length` bytes read. */
  refuse(reason: string, length: number): never {
    return fail('invalid-bytes', reason, this.at - length)
  }

  private longCompact(first: number): number {
    const { bytes } = this
    const start = this.at - 1
    let value: number
    let least: number
    if ((first & 3) === 1) {
      value = (first | (this.byte() << 8)) >> 2
      least = 1 << 6
    } else if ((first & 3) === 2) {
      this.take(3)
      value = uint32At(bytes, start) >>> 2
      least = 1 << 14
    } else {
      if (first !== 3) this.refuse('The compact integer is wider than 32 bits', 1)
      value = uint32At(bytes, this.take(4))
      least = 1 << 30
    }
    if (value < least)
      this.refuse(`The compact integer ${value} is not in its shortest form`, this.at - start)
    return value
  }

  private tooShort(wanted: string): never {
    return fail('unexpected-end', `Expected ${wanted}, with ${countBytes(this.end - this.at)} left`, this.at)
  }
}

const ZEROS = /* @__PURE__ */ Array.from({ length: 1024 }, () => 0)

/**
 * An array to fill from its start. A long one grows as it is filled, since nested lists can each declare the
 * same bytes. V8 makes `new Array(length)` five times slower once it sees that callers keep the results.
 */
export const newArray = (length: number): unknown[] => ZEROS.slice(0, length)

/** Stands in for an array literal, for the same reason. */
export const listOf = (...items: unknown[]): unknown[] => items
