import { isBytes, isBytesLike } from '../core/bytes'
import { checkKeys, checkNoFields, type Fields, setField } from '../core/checks'
import { expected, locating, within } from '../core/errors'
import { toBytes, toHex } from '../core/hex'
import { memoize } from '../core/memo'
import { type Codec, partsOf, shapeOf } from './codec'
import { limitDepth } from './cursor'
import { decodeWhole } from './decoder'
import { findVariant, requireField, takesBytes, toItems, toTagged } from './encoder'
import { intRange } from './leaves/integers'
import type { Leaf } from './leaves/leaf'
import { leafOf } from './leaves/leaf-of'
import { listOf, Reader } from './reader'
import { type CompositeShape, membersOf, type ResolvedShape, resolveShape, type Shape } from './shape'
import { Writer } from './writer'

/** What `JSON.parse` can give. */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json }

/** The writer is scratch space, and carries the limit of depth. */
type Convert = (w: Writer, value?: unknown) => unknown

const LOWER_HEX = /^0x[\da-f]*$/

/** Whether a value is plainly as decoding would give it. Where this cannot tell, the bytes do. */
function decodedFormTest(shape: ResolvedShape): (value: unknown) => boolean {
  switch (shape.kind) {
    case 'int':
    case 'compact': {
      const [least, most] = intRange({ signed: false, ...shape })
      if (shape.kind === 'int' && shape.nonZero) return () => false
      if (shape.bits > 32) return (value) => typeof value === 'bigint' && value >= least && value <= most
      const [low, high] = [Number(least), Number(most)]
      return (value) =>
        Number.isInteger(value) &&
        (value as number) >= low &&
        (value as number) <= high &&
        !Object.is(value, -0)
    }
    case 'bool':
      return (value) => typeof value === 'boolean'
    case 'fixedBytes':
      return (value) =>
        typeof value === 'string' && value.length === 2 + 2 * shape.length && LOWER_HEX.test(value)
    default:
      return () => false
  }
}

/** Passing through bytes checks a leaf exactly as encoding does, and gives it in its decoded form. */
function normalizer(shape: ResolvedShape, leaf: Leaf): Convert {
  const isDecoded = decodedFormTest(shape)
  return (w, value) => {
    if (isDecoded(value)) return value
    w.at = 0
    leaf.write(w, value)
    const r = new Reader(w.bytes)
    r.end = w.at
    return leaf.read(r)
  }
}

function leafToJson(shape: ResolvedShape, leaf: Leaf): Convert {
  const normalize = normalizer(shape, leaf)
  if (shape.kind === 'bytes' && !shape.accept)
    return (w, value) => toHex((isBytes(value) ? value : normalize(w, value)) as Uint8Array)
  return (w, input) => {
    const value = normalize(w, input)
    return typeof value === 'bigint' ? String(value) : isBytes(value) ? toHex(value) : value
  }
}

function leafFromJson(shape: ResolvedShape, leaf: Leaf): Convert {
  const normalize = normalizer(shape, leaf)
  if (shape.kind !== 'int' && shape.kind !== 'compact') return normalize
  return (w, json) => {
    const isText = typeof json === 'string'
    if (isText ? !/^-?\d{1,100}$/.test(json) : typeof json === 'number' && !Number.isInteger(json))
      expected('a whole number in the smallest unit, with no decimal point, separator or exponent', json)
    return normalize(w, isText ? BigInt(json) : json)
  }
}

function composite(
  shape: CompositeShape,
  converterOf: (shape: Shape) => Convert,
  none: null | undefined,
): Convert {
  switch (shape.kind) {
    case 'struct': {
      const names = shape.fields.map((field) => field.name)
      const members = membersOf(shape)
      const converts: Convert[] = []
      return (w, value) => {
        checkKeys(value, names)
        const record: Fields = {}
        let i = 0
        try {
          for (; i < names.length; i++) {
            const field = requireField(value, names[i], members[i])
            converts[i] ??= converterOf(members[i])
            setField(record, names[i], converts[i](w, field))
          }
        } catch (error) {
          throw within(error, names[i])
        }
        return record
      }
    }
    case 'enum':
      return (w, value) => {
        const tagged = toTagged(value, shape.shorthand)
        const { name, shape: fields } = findVariant(shape, tagged.type)
        const result: Fields = {}
        result.type = name
        try {
          if (fields) result.value = converterOf(fields)(w, tagged.value)
          else checkNoFields(tagged.value)
        } catch (error) {
          throw within(error, name)
        }
        return result
      }
    case 'option':
      return (w, value) => (value === null || value === undefined ? none : converterOf(shape.some)(w, value))
    case 'framed':
      return (w, value) => converterOf(shape.inner)(w, value)
    default:
      return (w, value) => {
        const items = toItems(shape, value)
        const list = listOf()
        let convert: Convert | undefined
        try {
          for (let i = 0; i < items.length; i++) {
            convert =
              shape.kind === 'tuple' ? converterOf(shape.items[i]) : (convert ?? converterOf(shape.item))
            list.push(convert(w, items[i]))
          }
        } catch (error) {
          throw within(error, list.length)
        }
        return list
      }
  }
}

/** One direction of the conversion. */
function direction(
  leafConverter: typeof leafToJson,
  none: null | undefined,
): (codec: Codec<unknown, never>, value: unknown) => unknown {
  const converterOf: (shape: Shape) => Convert = memoize((type: Shape): Convert => {
    const shape = resolveShape(type)
    if (shape !== type) return converterOf(shape)
    const leaf = leafOf(shape)
    if (leaf) return leafConverter(shape, leaf)
    const convert = limitDepth(() => composite(shape as CompositeShape, converterOf, none))
    if (!takesBytes(shape)) return convert
    return (w, value) =>
      convert(w, isBytesLike(value) ? decodeWhole(shape, toBytes(value), w.maxDepth) : value)
  })
  return (codec, value) =>
    locating(() =>
      converterOf(shapeOf(codec))(new Writer(new Uint8Array(64), partsOf(codec)?.maxDepth), value),
    )
}

const convertToJson = /* @__PURE__ */ direction(leafToJson, null)
const convertFromJson = /* @__PURE__ */ direction(leafFromJson, undefined)

/** A value as plain data for `JSON.stringify`: wide integers become decimal strings, bytes hex, `None` null. */
export function toJson<T, Input>(codec: Codec<T, Input>, value: NoInfer<T | Input>): Json {
  return convertToJson(codec, value) as Json
}

/** The value of a JSON form, checked against the type and as decoding would give it. */
export function fromJson<T>(codec: Codec<T, never>, json: unknown): T {
  return convertFromJson(codec, json) as T
}
