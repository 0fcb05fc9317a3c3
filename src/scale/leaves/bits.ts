import { expected, fail, under } from '../../core/errors'
import type { Cursor } from '../cursor'
import { newArray } from '../reader'
import type { BitsShape } from '../shape'
import type { Leaf } from './leaf'

/** A bit takes eight bytes of memory once it is a number in an array. */
const MAX_BITS = 2 ** 24

function countBits(cursor: Cursor, count: number): void {
  cursor.bits += count
  if (cursor.bits > MAX_BITS)
    fail('limit-exceeded', `The value has more than ${MAX_BITS} bits in bit sequences`)
}

const notABit = (value: unknown, index: number): never => under(index, () => expected('0 or 1', value))

export function bitsLeaf({ store, order }: BitsShape): Leaf {
  // Words are little-endian, so Lsb0 is the same for every store, and Msb0 mirrors each word.
  const mirror = order === 'msb' ? store - 1 : 0
  const sizeOf = (count: number): number => Math.ceil(count / store) * (store / 8)
  return {
    read(r) {
      const count = r.compact()
      const at = r.take(sizeOf(count))
      countBits(r, count)
      const { bytes } = r
      const bits = count > 1024 ? new Array(count) : newArray(count)
      let i = 0
      // Whole bytes of the usual order go eight bits at a time.
      for (; !mirror && i + 8 <= count; i += 8) {
        const byte = bytes[at + (i >> 3)]
        bits[i] = byte & 1
        bits[i + 1] = (byte >> 1) & 1
        bits[i + 2] = (byte >> 2) & 1
        bits[i + 3] = (byte >> 3) & 1
        bits[i + 4] = (byte >> 4) & 1
        bits[i + 5] = (byte >> 5) & 1
        bits[i + 6] = (byte >> 6) & 1
        bits[i + 7] = byte >> 7
      }
      for (; i < count; i++) bits[i] = (bytes[at + ((i ^ mirror) >> 3)] >> ((i ^ mirror) & 7)) & 1
      return bits
    },
    write(w, bits) {
      if (!Array.isArray(bits)) expected('an array of 0 and 1', bits)
      countBits(w, bits.length)
      w.compact(bits.length)
      const at = w.claim(sizeOf(bits.length))
      const { bytes } = w
      for (let first = 0; first < (w.at - at) * 8; first += 8) {
        const last = Math.min(first + 8, bits.length)
        let byte = 0
        for (let i = first; i < last; i++) {
          const bit: unknown = bits[i]
          if (bit !== 0 && bit !== 1) notABit(bit, i)
          byte |= (bit as number) << ((i ^ mirror) & 7)
        }
        bytes[at + ((first ^ mirror) >> 3)] = byte
      }
    },
  }
}
