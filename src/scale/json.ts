import { isBytes } from '../core/bytes'
import { checkKeys, checkNoFields, type Fields, setField } from '../core/checks'
import { expected, locating, under } from '../core/errors'
import { toHex } from '../core/hex'
import { type Codec, shapeOf } from './codec'
import { findVariant, requireField, toItems, toTagged } from './encoder'
import type { Leaf } from './leaves/leaf'
import { leafOf } from './leaves/leaf-of'
import { Reader } from './reader'
import { type CompositeShape, type ResolvedShape, resolveShape, type Shape } from './shape'
import { Writer } from './writer'

/** What `JSON.parse` can give. */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json }

/** What differs between the two directions. */
interface Direction {
  none: null | undefined
  leaf(shape: ResolvedShape, leaf: Leaf, value: unknown): unknown
}

/** Passing through bytes checks a leaf exactly as encoding does, and gives it in its decoded form. */
function normalize(leaf: Leaf, value: unknown): unknown {
  const writer = new Writer(new Uint8Array(64))
  leaf.write(writer, value)
  return leaf.read(new Reader(writer.bytes))
}

const TO_JSON: Direction = {
  none: null,
  leaf(_, leaf, input) {
    const value = normalize(leaf, input)
    return typeof value === 'bigint' ? String(value) : isBytes(value) ? toHex(value) : value
  },
}

const FROM_JSON: Direction = {
  none: undefined,
  leaf({ kind }, leaf, json) {
    if (kind !== 'int' && kind !== 'compact') return normalize(leaf, json)
    const isText = typeof json === 'string'
    if (isText ? !/^-?\d{1,100}$/.test(json) : typeof json === 'number' && !Number.isInteger(json))
      expected('a whole number in the smallest unit, with no decimal point, separator or exponent', json)
    return normalize(leaf, isText ? BigInt(json) : json)
  },
}

function convert(type: Shape, value: unknown, direction: Direction): unknown {
  const resolved = resolveShape(type)
  const leaf = leafOf(resolved)
  if (leaf) return direction.leaf(resolved, leaf, value)
  const shape = resolved as CompositeShape
  switch (shape.kind) {
    case 'struct': {
      checkKeys(
        value,
        shape.fields.map((field) => field.name),
      )
      const record: Fields = {}
      for (const field of shape.fields)
        setField(
          record,
          field.name,
          under(field.name, () =>
            convert(field.shape, requireField(value, field.name, field.shape), direction),
          ),
        )
      return record
    }
    case 'enum': {
      const tagged = toTagged(value, shape.shorthand)
      const { name, shape: fields } = findVariant(shape, tagged.type)
      return under(name, () => {
        if (fields) return { type: name, value: convert(fields, tagged.value, direction) }
        checkNoFields(tagged.value)
        return { type: name }
      })
    }
    case 'option':
      return value === null || value === undefined ? direction.none : convert(shape.some, value, direction)
    case 'framed':
      return convert(shape.inner, value, direction)
    default:
      return Array.from(toItems(shape, value), (item, i) =>
        under(i, () => convert(shape.kind === 'tuple' ? shape.items[i] : shape.item, item, direction)),
      )
  }
}

/** A value as plain data for `JSON.stringify`: wide integers become decimal strings, bytes hex, `None` null. */
export function toJson<T, Input>(codec: Codec<T, Input>, value: NoInfer<T | Input>): Json {
  return locating(() => convert(shapeOf(codec), value, TO_JSON) as Json)
}

/** The value of a JSON form, checked against the type and as decoding would give it. */
export function fromJson<T>(codec: Codec<T, never>, json: unknown): T {
  return locating(() => convert(shapeOf(codec), json, FROM_JSON) as T)
}
