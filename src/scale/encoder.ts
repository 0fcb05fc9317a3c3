import { isBytesLike } from '../core/bytes'
import { checkKeys, checkNoFields, type Fields, getField, isRecord, unknownName } from '../core/checks'
import { expected, fail, within } from '../core/errors'
import { toBytes } from '../core/hex'
import { memoize } from '../core/memo'
import { limitDepth } from './cursor'
import { countEmptyMembers, decodeWhole } from './decoder'
import type { Write } from './leaves/leaf'
import { leafOf } from './leaves/leaf-of'
import { sortEntries } from './ordering'
import {
  type CompositeShape,
  type EnumShape,
  isNullable,
  membersOf,
  minSize,
  resolveShape,
  type Shape,
  type Variant,
} from './shape'
import type { Writer } from './writer'

type ListShape = Extract<CompositeShape, { item: Shape }>

/** The closure back end's encoder: it needs no `eval`, and is the source of every error message. */
export const encoderOf: (shape: Shape) => Write = /* @__PURE__ */ memoize((shape: Shape): Write => {
  const resolved = resolveShape(shape)
  if (resolved !== shape) return encoderOf(resolved)
  return leafOf(resolved)?.write ?? limitDepth(() => orBytes(resolved, build(resolved as CompositeShape)))
})

export const takesBytes = (shape: Shape): boolean => Boolean((shape as EnumShape).takesBytes)

/** Given bytes are checked and then written as they are, so that their hash stays what others approved. */
function orBytes(shape: Shape, write: Write): (w: Writer, value: unknown, depth: number) => void {
  if (!takesBytes(shape)) return write
  return (w, value, depth) => {
    if (!isBytesLike(value)) return write(w, value)
    const bytes = toBytes(value)
    decodeWhole(shape, bytes, w.maxDepth - depth)
    w.raw(bytes, bytes.length)
  }
}

const ENUM_KEYS = ['type', 'value']

/** An enum's value as `{ type, value }`, with its shorthand spelt out. */
export function toTagged(value: unknown, shorthand: EnumShape['shorthand']): Fields {
  if (shorthand === 'Id' && isBytesLike(value)) return { type: 'Id', value }
  if (shorthand === 'None' && (value === null || value === undefined)) return { type: 'None' }
  if (!isRecord(value)) expected('an enum as { type, value }', value)
  for (const key in value)
    if (key !== 'type' && key !== 'value') unknownName('invalid-value', 'enum key', key, ENUM_KEYS)
  return value
}

const variantsByName = /* @__PURE__ */ memoize(
  (shape: EnumShape) => new Map<unknown, Variant>(shape.variants.map((variant) => [variant.name, variant])),
)

export function findVariant(shape: EnumShape, name: unknown): Variant {
  return (
    variantsByName(shape).get(name) ??
    unknownName(
      'invalid-value',
      'variant',
      name,
      shape.variants.map((variant) => variant.name),
    )
  )
}

/** The items of a list or a tuple. */
export function toItems(shape: ListShape | Extract<Shape, { kind: 'tuple' }>, value: unknown): unknown[] {
  if (shape.kind === 'map' ? value instanceof Map : shape.kind === 'set' && value instanceof Set)
    return [...(value as Iterable<unknown>)]
  const length =
    shape.kind === 'tuple' ? shape.items.length : shape.kind === 'array' ? shape.length : undefined
  if (!Array.isArray(value) || (length !== undefined && value.length !== length))
    expected(length === undefined ? 'an array' : `an array of ${length}`, value)
  return value
}

/** A struct's field, which only a nullable type may leave out. */
export function requireField(record: Fields, name: string, shape: Shape): unknown {
  const value = getField(record, name)
  if (value === undefined && !isNullable(shape)) fail('invalid-value', `Missing field "${name}"`)
  return value
}

function build(shape: CompositeShape): Write {
  switch (shape.kind) {
    case 'struct':
    case 'tuple': {
      const members = membersOf(shape)
      const writes = members.map(encoderOf)
      const empty = countEmptyMembers(members)
      const names = shape.kind === 'struct' ? shape.fields.map((field) => field.name) : undefined
      return (w, value) => {
        if (shape.kind === 'tuple') toItems(shape, value)
        else checkKeys(value, names as string[])
        if (empty) w.countEmpty(empty)
        let i = 0
        try {
          for (; i < writes.length; i++)
            writes[i](
              w,
              names ? requireField(value as Fields, names[i], members[i]) : (value as unknown[])[i],
            )
        } catch (error) {
          throw within(error, names ? names[i] : i)
        }
      }
    }
    case 'enum':
      return (w, value) => {
        const tagged = toTagged(value, shape.shorthand)
        const variant = findVariant(shape, tagged.type)
        w.byte(variant.index)
        try {
          if (variant.shape) encoderOf(variant.shape)(w, tagged.value)
          else checkNoFields(tagged.value)
        } catch (error) {
          throw within(error, variant.name)
        }
      }
    case 'option': {
      const write = encoderOf(shape.some)
      return (w, value) => {
        const some = value !== null && value !== undefined
        w.byte(some ? 1 : 0)
        if (some) write(w, value)
      }
    }
    case 'framed': {
      const { prefix } = shape
      const write = encoderOf(shape.inner)
      return (w, value) => {
        const start = w.at
        if (prefix) w.raw(prefix, prefix.length)
        write(w, value)
        if (!prefix) w.prefixLength(start)
      }
    }
    default:
      return listEncoder(shape)
  }
}

function listEncoder(shape: ListShape): Write {
  const key = shape.kind === 'map' ? shape.item.items[0] : shape.kind === 'set' ? shape.item : undefined
  return (w, value) => {
    const items = toItems(shape, value)
    if (shape.kind !== 'array') w.compact(items.length)
    if (items.length === 0) return
    if (minSize(shape.item) === 0) w.countEmpty(items.length)
    const write = encoderOf(shape.item)
    const starts: number[] = []
    let i = 0
    try {
      for (; i < items.length; i++) {
        if (key) starts.push(w.at)
        write(w, items[i])
      }
    } catch (error) {
      throw within(error, i)
    }
    if (key && i > 1) sortEntries(w, key, starts)
  }
}
