import type { ByteArray } from '../core/bytes'
import { checkKeys, isRecord } from '../core/checks'
import { expected, fail } from '../core/errors'
import type { BytesLike, Hex } from '../core/hex'
import { once } from '../core/memo'
import { type Codec, createCodec, shapeOf } from './codec'
import type { Era } from './leaves/era'
import {
  type BitsShape,
  enumOf,
  type IntBits,
  optionOf,
  resolveShape,
  sequenceOf,
  structOf,
  UNIT,
  type Variant,
} from './shape'

type AnyCodec = Codec<unknown, never>
/** The type that a codec decodes to. */
export type ValueOf<C> = C extends { decode(bytes: BytesLike): infer T } ? T : never
/** The type that a codec encodes from. */
export type InputOf<C> = C extends { encode(value: infer Input): Uint8Array } ? Input : never

type Integer = number | bigint
type Flatten<T> = { [K in keyof T]: T[K] } & {}

const int = <T extends Integer>(bits: IntBits, signed: boolean): Codec<T, Integer> =>
  createCodec({ kind: 'int', bits, signed })

/** `u8`, as a `number`. */
export const u8: Codec<number, Integer> = /* @__PURE__ */ int(8, false)
/** `u16`, as a `number`. */
export const u16: Codec<number, Integer> = /* @__PURE__ */ int(16, false)
/** `u32`, as a `number`. */
export const u32: Codec<number, Integer> = /* @__PURE__ */ int(32, false)
/** `u64`, as a `bigint`. */
export const u64: Codec<bigint, Integer> = /* @__PURE__ */ int(64, false)
/** `u128`, as a `bigint`. */
export const u128: Codec<bigint, Integer> = /* @__PURE__ */ int(128, false)
/** `u256`, as a `bigint`. */
export const u256: Codec<bigint, Integer> = /* @__PURE__ */ int(256, false)
/** `i8`, as a `number`. */
export const i8: Codec<number, Integer> = /* @__PURE__ */ int(8, true)
/** `i16`, as a `number`. */
export const i16: Codec<number, Integer> = /* @__PURE__ */ int(16, true)
/** `i32`, as a `number`. */
export const i32: Codec<number, Integer> = /* @__PURE__ */ int(32, true)
/** `i64`, as a `bigint`. */
export const i64: Codec<bigint, Integer> = /* @__PURE__ */ int(64, true)
/** `i128`, as a `bigint`. */
export const i128: Codec<bigint, Integer> = /* @__PURE__ */ int(128, true)
/** `i256`, as a `bigint`. */
export const i256: Codec<bigint, Integer> = /* @__PURE__ */ int(256, true)

/** `bool`: one byte, 0 or 1. */
export const bool: Codec<boolean> = /* @__PURE__ */ createCodec({ kind: 'bool' })
/** `char`: one Unicode scalar value in four bytes. */
export const char: Codec<string> = /* @__PURE__ */ createCodec({ kind: 'char' })
/** `String`: UTF-8 after its length. A leading BOM is kept. */
export const str: Codec<string> = /* @__PURE__ */ createCodec({ kind: 'str' })
/** `Vec<u8>`. */
export const bytes: Codec<ByteArray, BytesLike> = /* @__PURE__ */ createCodec({ kind: 'bytes' })
/** `()`. */
export const unit: Codec<null, null | undefined | Record<string, never>> = /* @__PURE__ */ createCodec(UNIT)
/** `Era`: a transaction's lifetime, in one or two bytes. */
export const era: Codec<Era> = /* @__PURE__ */ createCodec({ kind: 'era' })

function checkLength(length: number): number {
  return typeof length === 'number' && length >>> 0 === length
    ? length
    : expected('a length that fits u32', length, 'invalid-argument')
}

/** `[u8; length]`, as hex. */
export function fixedBytes(length: number): Codec<Hex, BytesLike> {
  return createCodec({ kind: 'fixedBytes', length: checkLength(length) })
}

/** `Compact<T>`, for an unsigned integer or `unit`. */
export function compact<T extends Integer | null, Input>(inner: Codec<T, Input>): Codec<T, Input> {
  const shape = resolveShape(shapeOf(inner))
  if (shape.kind === 'unit') return inner
  if (shape.kind !== 'int' || shape.signed)
    fail('invalid-argument', 'Only unsigned integers have a compact form')
  return createCodec({ kind: 'compact', bits: shape.bits })
}

type Tagged<T> = { type: 'None' } | { type: 'Some'; value: T }
type IsNullable<T> = [Extract<T, null | undefined>] extends [never] ? false : true
type OptionCodec<T, Input> =
  IsNullable<Input> extends true
    ? Codec<Tagged<T>, Tagged<Input> | null | undefined>
    : Codec<T | undefined, Input | null | undefined>

/** `Option<T>`: the value or `undefined`. Around an option or `unit` it is `{ type, value }` instead. */
export function option<T, Input>(some: Codec<T, Input>): OptionCodec<T, Input> {
  return createCodec(optionOf(shapeOf(some))) as OptionCodec<T, Input>
}

type Result<Ok, Err> = { type: 'Ok'; value: Ok } | { type: 'Err'; value: Err }

/** `Result<Ok, Err>`, as `{ type: 'Ok' | 'Err', value }`. */
export function result<Ok extends AnyCodec, Err extends AnyCodec>(
  ok: Ok,
  err: Err,
): Codec<Result<ValueOf<Ok>, ValueOf<Err>>, Result<InputOf<Ok>, InputOf<Err>>> {
  return createCodec(enumOf({ Ok: shapeOf(ok), Err: shapeOf(err) }))
}

/** Objects list such keys first whatever order they were written in, which would move bytes. */
function checkOrder(members: object): void {
  if (!isRecord(members)) expected('an object of names', members, 'invalid-argument')
  const numeric = Object.keys(members).find((name) => /^(0|[1-9]\d*)$/.test(name))
  if (numeric)
    fail('invalid-argument', `The name "${numeric}" is a number, so its place in the order is lost`)
}

type VariantSpec = AnyCodec | null | { index: number; value?: AnyCodec }
type FieldsOf<V> = V extends AnyCodec ? V : V extends { value: infer C } ? C : never
type EnumValue<V> = {
  [K in keyof V]: [FieldsOf<V[K]>] extends [never] ? { type: K } : { type: K; value: ValueOf<FieldsOf<V[K]>> }
}[keyof V]
type EnumInput<V> = {
  [K in keyof V]: [FieldsOf<V[K]>] extends [never] ? { type: K } : { type: K; value: InputOf<FieldsOf<V[K]>> }
}[keyof V]

/**
 * An enum. Each variant is a codec, `null` for no fields, or `{ index, value? }`. Without an index, a
 * variant has its position.
 *
 * @example enumeration({ Stop: null, Move: u32, Say: { index: 9, value: str } })
 */
export function enumeration<V extends Record<string, VariantSpec>>(
  specs: V,
): Codec<EnumValue<V>, EnumInput<V>> {
  checkOrder(specs)
  const taken = new Set<number>()
  const variants = Object.entries(specs).map(([name, spec], position): Variant => {
    const isPlain = spec === null || (isRecord(spec) && 'shape' in spec)
    if (!isPlain) checkKeys(spec as unknown, ['index', 'value'], 'key', 'invalid-argument')
    const { index, value } = (isPlain ? { index: position, value: spec ?? undefined } : spec) as {
      index: number
      value?: AnyCodec
    }
    if (typeof index !== 'number' || (index & 255) !== index || taken.has(index))
      expected(`an unused index from 0 to 255 for ${name}`, index, 'invalid-argument')
    taken.add(index)
    return { name, index, shape: value && shapeOf(value) }
  })
  return createCodec({ kind: 'enum', variants })
}

type Optional<F> = { [K in keyof F]: undefined extends InputOf<F[K]> ? K : never }[keyof F]
type StructInput<F> = Flatten<
  { [K in Exclude<keyof F, Optional<F>>]: InputOf<F[K]> } & { [K in Optional<F>]?: InputOf<F[K]> }
>

/** Named fields, in the order given. */
export function struct<F extends Record<string, AnyCodec>>(
  fields: F,
): Codec<keyof F extends never ? null : { [K in keyof F]: ValueOf<F[K]> }, StructInput<F>> {
  checkOrder(fields)
  const shapes = Object.entries(fields).map(([name, codec]) => [name, shapeOf(codec)])
  return createCodec(shapes.length ? structOf(Object.fromEntries(shapes)) : UNIT)
}

/** `(A, B, …)`, as an array, even of one item. */
export function tuple<C extends [AnyCodec, ...AnyCodec[]]>(
  ...items: C
): Codec<{ [K in keyof C]: ValueOf<C[K]> }, Readonly<{ [K in keyof C]: InputOf<C[K]> }>> {
  return createCodec(items.length ? { kind: 'tuple', items: items.map((item) => shapeOf(item)) } : UNIT)
}

/** `[T; length]`, as an array. `fixedBytes` gives hex. */
export function array<T, Input>(item: Codec<T, Input>, length: number): Codec<T[], readonly Input[]> {
  return createCodec({ kind: 'array', item: shapeOf(item), length: checkLength(length) })
}

/** `Vec<T>`, as an array. `bytes` gives a `Uint8Array`. */
export function sequence<T, Input>(item: Codec<T, Input>): Codec<T[], readonly Input[]> {
  return createCodec(sequenceOf(shapeOf(item)))
}

/** `BTreeSet<T>`. */
export function set<T, Input>(item: Codec<T, Input>): Codec<T[], readonly Input[] | ReadonlySet<Input>> {
  return createCodec({ kind: 'set', item: shapeOf(item) })
}

/** `BTreeMap<K, V>`, as an array of pairs. */
export function map<K, KeyInput, V, ValueInput>(
  key: Codec<K, KeyInput>,
  value: Codec<V, ValueInput>,
): Codec<[K, V][], readonly (readonly [KeyInput, ValueInput])[] | ReadonlyMap<KeyInput, ValueInput>> {
  return createCodec({ kind: 'map', item: { kind: 'tuple', items: [shapeOf(key), shapeOf(value)] } })
}

/** `BitVec<store, order>`, as an array of 0 and 1. */
export function bits(
  store: BitsShape['store'] = 8,
  order: BitsShape['order'] = 'lsb',
): Codec<(0 | 1)[], readonly number[]> {
  if (![8, 16, 32, 64].includes(store)) expected('a store of 8, 16, 32 or 64 bits', store, 'invalid-argument')
  if (order !== 'lsb' && order !== 'msb') expected("the order 'lsb' or 'msb'", order, 'invalid-argument')
  return createCodec({ kind: 'bits', store, order })
}

/** `WrapperOpaque<T>`: the value after its length in bytes. */
export function opaque<T, Input>(inner: Codec<T, Input>): Codec<T, Input> {
  return createCodec({ kind: 'framed', inner: shapeOf(inner) })
}

/**
 * A codec that is looked up on first use, so that a type can hold itself.
 *
 * @example const tree: Codec<Tree> = struct({ children: sequence(lazy(() => tree)) })
 */
export function lazy<T, Input = T>(get: () => Codec<T, Input>): Codec<T, Input> {
  if (typeof get !== 'function') expected('a function that gives a codec', get, 'invalid-argument')
  return createCodec({ kind: 'lazy', get: once(() => shapeOf(get())) })
}
