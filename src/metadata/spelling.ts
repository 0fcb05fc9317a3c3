// Names and hex as people type them, put into the metadata's own spelling.

import { isRecord, unknownName } from '../core/checks'
import { locating } from '../core/errors'
import type { Codec } from '../scale/codec'
import { fromJson } from '../scale/json'
import { resolveShape, type Shape } from '../scale/shape'

export const simplify = (name: string): string => name.toLowerCase().replace(/[_-]/g, '')

/** The items of that exact name, or else those that differ from it only in case and underscores. */
export function matching<T extends { name: string }>(items: readonly T[], name: string): T[] {
  const exact = items.filter((item) => item.name === name)
  return exact.length ? exact : items.filter((item) => simplify(item.name) === simplify(name))
}

function only<T extends { name: string }>(items: readonly T[], name: string): T | undefined {
  const found = matching(items, name)
  return found.length === 1 ? found[0] : undefined
}

export function findSpelt<T extends { name: string }>(items: readonly T[], what: string, name: string): T {
  return (
    only(items, name) ??
    unknownName(
      'not-found',
      what,
      name,
      items.map((item) => item.name),
    )
  )
}

/** Leaves alone what it cannot place, for the codec to explain. */
function respell(type: Shape, json: unknown): unknown {
  const shape = resolveShape(type)
  switch (shape.kind) {
    case 'bytes':
    case 'fixedBytes':
    case 'account': {
      if (typeof json !== 'string') return json
      const digits = /^(?:0x)?((?:[\da-f]{2})+)$/i.exec(json)?.[1]
      return digits && (shape.kind !== 'account' || digits.length === 2 * shape.length) ? `0x${digits}` : json
    }
    case 'struct': {
      if (!isRecord(json)) return json
      const taken = new Set(Object.keys(json))
      return Object.fromEntries(
        Object.entries(json).map(([key, value]) => {
          const field = only(shape.fields, key)
          // Two spellings of one field must not merge into one.
          if (!field || (field.name !== key && taken.has(field.name))) return [key, value]
          taken.add(field.name)
          return [field.name, respell(field.shape, value)]
        }),
      )
    }
    case 'enum': {
      if (shape.shorthand === 'Id' && typeof json === 'string')
        return respell(shape, { type: 'Id', value: json })
      const variant = isRecord(json) && typeof json.type === 'string' && only(shape.variants, json.type)
      if (!variant || !isRecord(json)) return json
      return {
        ...json,
        type: variant.name,
        value: variant.shape ? respell(variant.shape, json.value) : json.value,
      }
    }
    case 'option':
      return respell(shape.some, json)
    case 'framed':
      return respell(shape.inner, json)
    case 'tuple':
      return Array.isArray(json)
        ? json.map((item, i) => (shape.items[i] ? respell(shape.items[i], item) : item))
        : json
    default:
      return 'item' in shape && Array.isArray(json) ? json.map((item) => respell(shape.item, item)) : json
  }
}

/** The value of JSON that a person typed. */
export function fromTypedJson(codec: Codec<unknown, never>, json: unknown): unknown {
  return fromJson(
    codec,
    locating(() => respell(codec.shape, json)),
  )
}
