import { uint32At } from '../../core/bytes'
import { expected } from '../../core/errors'
import type { Reader } from '../reader'
import type { IntBits, IntShape } from '../shape'
import type { Writer } from '../writer'
import type { Leaf } from './leaf'

// Two views of eight bytes convert between a bigint and its halves without bigint arithmetic.
const word = /* @__PURE__ */ new BigUint64Array(1)
const halves = /* @__PURE__ */ (() => new Uint32Array(word.buffer))()
const HIGH = /* @__PURE__ */ (() => new Uint8Array(Uint16Array.of(1).buffer)[0])()
const LOW = /* @__PURE__ */ (() => 1 - HIGH)()

function joinHalves(low: number, high: number): bigint {
  // Most balances of most accounts are 0, and that one needs no allocation.
  if ((low | high) === 0) return 0n
  halves[LOW] = low
  halves[HIGH] = high
  return word[0]
}

const uint64At = (bytes: Uint8Array, at: number): bigint =>
  joinHalves(uint32At(bytes, at), uint32At(bytes, at + 4))

/** An unsigned integer of any number of bytes. */
function bigAt(bytes: Uint8Array, start: number, length: number): bigint {
  let value = 0n
  let at = start + length
  while ((at - start) & 7) value = (value << 8n) | BigInt(bytes[--at])
  for (; at > start; at -= 8) value = (value << 64n) | uint64At(bytes, at - 8)
  return value
}

function readUint128(reader: Reader): bigint {
  const { bytes } = reader
  const at = reader.take(16)
  // Nearly every balance fits the lower half.
  return uint32At(bytes, at + 8) | uint32At(bytes, at + 12) ? bigAt(bytes, at, 16) : uint64At(bytes, at)
}

function writeWord(writer: Writer, value: bigint): void {
  word[0] = value
  writer.uint32(halves[LOW])
  writer.uint32(halves[HIGH])
}

/** The least and the greatest value of an integer type. */
export function intRange({ bits, signed, max }: Omit<IntShape, 'kind'>): [bigint, bigint] {
  const size = 1n << BigInt(signed ? bits - 1 : bits)
  return [signed ? -size : 0n, max === undefined ? size - 1n : BigInt(max)]
}

/** The slow, complete check: any safe `number` or `bigint` within the type's range. */
function checkInteger(shape: Omit<IntShape, 'kind'>, value: unknown): bigint {
  const [least, most] = intRange(shape)
  const name = `${shape.nonZero ? 'a non-zero ' : ''}${shape.signed ? 'i' : 'u'}${shape.bits}`
  if (typeof value !== 'bigint' && !Number.isSafeInteger(value))
    expected(`${name} as a safe-integer number or a bigint`, value)
  const integer = BigInt(value as bigint)
  if (integer < least || integer > most || (shape.nonZero && !integer))
    expected(`${name} (${least} to ${most})`, value)
  return integer
}

function smallInt(shape: IntShape): Leaf {
  const { bits, signed } = shape
  const [least, most] = intRange(shape).map(Number)
  const check = (value: unknown): number =>
    Number.isInteger(value) && (value as number) >= least && (value as number) <= most
      ? (value as number)
      : Number(checkInteger(shape, value))
  const leaf: Leaf =
    bits === 8
      ? { read: (r) => r.byte(), write: (w, value) => w.byte(check(value)) }
      : bits === 16
        ? { read: (r) => r.bytes[r.take(2)] | (r.bytes[r.at - 1] << 8), write: (w, v) => w.uint16(check(v)) }
        : { read: (r) => uint32At(r.bytes, r.take(4)), write: (w, value) => w.uint32(check(value)) }
  const shift = 32 - bits
  return signed ? { ...leaf, read: (r) => ((leaf.read(r) as number) << shift) >> shift } : leaf
}

/** Whether `value` is a bigint from 0 to 2^64 - 1, which is the common case in every wide type. */
const isWord = (value: unknown): value is bigint =>
  typeof value === 'bigint' && BigInt.asUintN(64, value) === value

function bigInt(shape: IntShape): Leaf {
  const { bits, signed } = shape
  const length = bits / 8
  const readAny = (r: Reader): bigint => bigAt(r.bytes, r.take(length), length)
  const readUnsigned =
    bits === 64 ? (r: Reader) => uint64At(r.bytes, r.take(8)) : bits === 128 ? readUint128 : readAny
  return {
    read: signed ? (r) => BigInt.asIntN(bits, readUnsigned(r)) : readUnsigned,
    write(w, value) {
      if (!signed && isWord(value)) {
        writeWord(w, value)
        for (let i = 8; i < length; i += 4) w.uint32(0)
        return
      }
      let rest = checkInteger(shape, value)
      for (let i = 0; i < length; i += 8, rest >>= 64n) writeWord(w, rest)
    },
  }
}

export function intLeaf(shape: IntShape): Leaf {
  const leaf = shape.bits > 32 ? bigInt(shape) : smallInt(shape)
  const { nonZero, max } = shape
  if (!nonZero && max === undefined) return leaf
  return {
    read(r) {
      const value = leaf.read(r) as number | bigint
      if (nonZero ? !value : value > (max as number))
        r.refuse(
          `Expected an integer ${nonZero ? 'other than 0' : `up to ${max}`}, got ${value}`,
          shape.bits / 8,
        )
      return value
    },
    write: (w, value) => leaf.write(w, checkInteger(shape, value)),
  }
}

function readBigCompact(r: Reader, bits: IntBits): bigint {
  const first = r.byte()
  if ((first & 3) !== 3 || first === 3) {
    r.at--
    return joinHalves(r.compact(), 0)
  }
  const length = (first >> 2) + 4
  if (length * 8 > bits) r.refuse(`The compact integer is wider than ${bits} bits`, 1)
  const { bytes } = r
  const at = r.take(length)
  if (bytes[r.at - 1] === 0) r.refuse('The compact integer is not in its shortest form', length + 1)
  if (length > 8) return bigAt(bytes, at, length)
  let high = 0
  for (let i = length - 1; i > 3; i--) high = (high << 8) | bytes[at + i]
  return joinHalves(uint32At(bytes, at), high)
}

function writeBigCompact(w: Writer, value: bigint): void {
  word[0] = value
  const oneWord = isWord(value)
  if (oneWord && halves[HIGH] === 0) {
    w.compact(halves[LOW])
    return
  }
  const start = w.claim(1)
  if (oneWord) writeWord(w, value)
  else for (let rest: bigint = value; rest; rest >>= 64n) writeWord(w, rest)
  while (w.bytes[w.at - 1] === 0) w.at--
  w.bytes[start] = ((w.at - start - 5) << 2) | 3
}

export function compactLeaf(bits: IntBits): Leaf {
  const range = { bits, signed: false }
  if (bits > 32)
    return {
      read: (r) => readBigCompact(r, bits),
      write: (w, value) => writeBigCompact(w, isWord(value) ? value : checkInteger(range, value)),
    }
  const most = 2 ** bits - 1
  return {
    read(r) {
      const start = r.at
      const value = r.compact()
      if (value > most) r.refuse(`The compact integer is wider than ${bits} bits`, r.at - start)
      return value
    },
    write: (w, value) =>
      w.compact(
        typeof value === 'number' && value >>> 0 === value && value <= most
          ? value
          : Number(checkInteger(range, value)),
      ),
  }
}

export function smallInteger(value: unknown): number {
  const integer = typeof value === 'bigint' ? Number(value) : value
  return Number.isSafeInteger(integer) && (integer as number) >= 0
    ? (integer as number)
    : expected('an integer of 0 or more', value)
}
