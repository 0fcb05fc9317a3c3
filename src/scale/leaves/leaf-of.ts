import { isBytesLike, uint32At } from '../../core/bytes'
import { checkKeys, checkNoFields } from '../../core/checks'
import { countBytes, expected, fail } from '../../core/errors'
import { byteLength } from '../../core/hex'
import { memoize } from '../../core/memo'
import { fromUtf8, utf8 } from '../../core/text'
import type { Reader } from '../reader'
import type { ResolvedShape } from '../shape'
import { bitsLeaf } from './bits'
import { eraLeaf } from './era'
import { compactLeaf, intLeaf, smallInteger } from './integers'
import type { Leaf, Write } from './leaf'
import { readBytes, readHex } from './windows'

/** A governance vote: its direction, and a conviction from 0 (none) to 6. */
export interface Vote {
  aye: boolean
  conviction: number
}

function readString(r: Reader): string {
  const length = r.compact()
  const start = r.take(length)
  return fromUtf8(r.bytes.subarray(start, r.at)) ?? r.refuse('The string is not valid UTF-8', length)
}

const writeBytes: Write = (w, value) => {
  const length = byteLength(value)
  w.compact(length)
  w.raw(value as Uint8Array, length)
}

const writeFixed =
  (length: number): Write =>
  (w, value) => {
    const given = byteLength(value)
    if (given !== length) fail('invalid-value', `Expected ${countBytes(length)}, got ${given}`)
    w.raw(value as Uint8Array, length)
  }

const accepting = (
  { accept }: Extract<ResolvedShape, { kind: 'bytes' | 'fixedBytes' }>,
  write: Write,
): Write => (accept ? (w, value) => write(w, isBytesLike(value) ? accept(value) : value) : write)

const checkBool = (value: unknown): boolean =>
  typeof value === 'boolean' ? value : expected('true or false', value)

const charLeaf: Leaf = {
  read(r) {
    const code = uint32At(r.bytes, r.take(4))
    if (code > 0x10ffff || code >> 11 === 0x1b) r.refuse(`${code} is no Unicode scalar value`, 4)
    return String.fromCodePoint(code)
  },
  write(w, value) {
    if (typeof value !== 'string' || !/^\P{Cs}$/u.test(value)) expected('one character', value)
    w.uint32(value.codePointAt(0) as number)
  },
}

const voteLeaf: Leaf = {
  read(r): Vote {
    const byte = r.byte()
    const conviction = byte & 127
    if (conviction > 6) r.refuse(`Expected a conviction from 0 to 6, got ${conviction}`, 1)
    return { aye: byte > 127, conviction }
  },
  write(w, vote) {
    checkKeys(vote, ['aye', 'conviction'])
    const conviction = smallInteger(vote.conviction)
    if (conviction > 6) expected('a conviction from 0 to 6', conviction)
    w.byte((checkBool(vote.aye) ? 128 : 0) | conviction)
  },
}

/** The reader and writer of a leaf shape, or `null` for a shape with members. */
export const leafOf: (shape: ResolvedShape) => Leaf | null = /* @__PURE__ */ memoize(
  (shape: ResolvedShape): Leaf | null => {
    switch (shape.kind) {
      case 'unit':
        return { read: () => null, write: (_, value) => checkNoFields(value) }
      case 'bool':
        return { read: (r) => r.flag('a bool'), write: (w, value) => w.byte(checkBool(value) ? 1 : 0) }
      case 'int':
        return intLeaf(shape)
      case 'compact':
        return compactLeaf(shape.bits)
      case 'char':
        return charLeaf
      case 'str':
        return {
          read: readString,
          write: (w, value) =>
            writeBytes(w, typeof value === 'string' ? utf8(value) : expected('a string', value)),
        }
      case 'bytes':
        return { read: readBytes, write: accepting(shape, writeBytes) }
      case 'fixedBytes':
        return { read: (r) => readHex(r, shape.length), write: accepting(shape, writeFixed(shape.length)) }
      case 'account': {
        const { length, format, parse } = shape
        const writeRaw = writeFixed(length)
        return {
          read: (r) => format(r.bytes, r.take(length)),
          write(w, value) {
            if (typeof value !== 'string') {
              if (!ArrayBuffer.isView(value)) expected('an address, hex or bytes', value)
              return writeRaw(w, value)
            }
            const at = w.claim(length)
            parse(value, w.bytes, at)
          },
        }
      }
      case 'bits':
        return bitsLeaf(shape)
      case 'era':
        return eraLeaf
      case 'vote':
        return voteLeaf
      default:
        return null
    }
  },
)
