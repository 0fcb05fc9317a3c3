import { expected, under } from './errors'
import type { Leaf } from './leaf'
import type { BitsShape } from './shape'

const MAX_BITS = 2 ** 29 - 1

const notABit = (value: unknown, index: number): never => under(index, () => expected('0 or 1', value))

export function bitsLeaf({ store, order }: BitsShape): Leaf {
  // Words are little-endian, so Lsb0 is the same for every store, and Msb0 mirrors each word.
  const mirror = order === 'msb' ? store - 1 : 0
  const sizeOf = (count: number): number => Math.ceil(count / store) * (store / 8)
  return {
    read(r) {
      const start = r.at
      const count = r.compact()
      if (count > MAX_BITS) r.refuse(`Expected at most ${MAX_BITS} bits, got ${count}`, r.at - start)
      const at = r.take(sizeOf(count))
      const { bytes } = r
      const bits = new Array<number>(count)
      for (let i = 0; i < count; i++) {
        const position = i ^ mirror
        bits[i] = (bytes[at + (position >> 3)] >> (position & 7)) & 1
      }
      return bits
    },
    write(w, bits) {
      if (!Array.isArray(bits) || bits.length > MAX_BITS) expected('an array of 0 and 1', bits)
      w.compact(bits.length)
      const at = w.claim(sizeOf(bits.length))
      const { bytes } = w
      for (let i = at; i < w.at; i++) bytes[i] = 0
      for (let i = 0; i < bits.length; i++) {
        const bit: unknown = bits[i]
        if (bit !== 0 && bit !== 1) notABit(bit, i)
        const position = i ^ mirror
        bytes[at + (position >> 3)] |= (bit as number) << (position & 7)
      }
    },
  }
}
