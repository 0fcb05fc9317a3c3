import { type Fields, setField } from '../core/checks'
import { within } from '../core/errors'
import { memoize } from '../core/memo'
import { limitDepth } from './cursor'
import type { Read } from './leaves/leaf'
import { leafOf } from './leaves/leaf-of'
import { listOf, Reader } from './reader'
import {
  type CompositeShape,
  type EnumShape,
  membersOf,
  minSize,
  resolveShape,
  type Shape,
  type Variant,
} from './shape'

/** The closure back end's decoder: it needs no `eval`, and is the source of every error message. */
export const decoderOf: (shape: Shape) => Read = /* @__PURE__ */ memoize((shape: Shape): Read => {
  const resolved = resolveShape(shape)
  if (resolved !== shape) return decoderOf(resolved)
  return leafOf(resolved)?.read ?? limitDepth(() => build(resolved as CompositeShape))
})

/** The value that fills `bytes`, for use inside another walk: an error's path is still open. */
export function decodeWhole(shape: Shape, bytes: Uint8Array, maxDepth?: number): unknown {
  const r = new Reader(bytes, maxDepth)
  const value = decoderOf(shape)(r)
  r.finish()
  return value
}

export const countEmptyMembers = (members: readonly Shape[]): number =>
  members.filter((member) => minSize(member) === 0).length

/** Fails for the enum tag that was just read. */
export function unknownIndex(r: Reader, { variants }: EnumShape): never {
  const listed = variants.slice(0, 6).map(({ name, index }) => `${index} (${name})`)
  const known = `${listed.join(', ') || 'none'}${variants.length > 6 ? ', …' : ''}`
  return r.refuse(`Unknown variant index ${r.bytes[r.at - 1]}. Known: ${known}`, 1)
}

function build(shape: CompositeShape): Read {
  switch (shape.kind) {
    case 'struct':
    case 'tuple': {
      const members = membersOf(shape)
      const reads = members.map(decoderOf)
      const empty = countEmptyMembers(members)
      const names = shape.kind === 'struct' ? shape.fields.map((field) => field.name) : undefined
      return (r) => {
        if (empty) r.countEmpty(empty)
        let i = 0
        try {
          if (!names) {
            const items = listOf()
            for (; i < reads.length; i++) items.push(reads[i](r))
            return items
          }
          const value: Fields = {}
          for (; i < reads.length; i++) setField(value, names[i], reads[i](r))
          return value
        } catch (error) {
          throw within(error, names ? names[i] : i)
        }
      }
    }
    case 'enum': {
      const variants: (Variant | undefined)[] = []
      for (const variant of shape.variants) variants[variant.index] = variant
      const reads: Read[] = []
      return (r) => {
        const variant = variants[r.byte()] ?? unknownIndex(r, shape)
        // An empty literal, unlike any other, is never moved to V8's old generation.
        const tagged: Fields = {}
        tagged.type = variant.name
        if (!variant.shape) return tagged
        try {
          reads[variant.index] ??= decoderOf(variant.shape)
          tagged.value = reads[variant.index](r)
          return tagged
        } catch (error) {
          throw within(error, variant.name)
        }
      }
    }
    case 'option': {
      const read = decoderOf(shape.some)
      return (r) => (r.flag('an Option') ? read(r) : undefined)
    }
    case 'framed': {
      const { prefix } = shape
      const read = decoderOf(shape.inner)
      return (r) => {
        if (prefix) {
          r.constant(prefix)
          return read(r)
        }
        const outerEnd = r.enter()
        const value = read(r)
        r.leave(outerEnd)
        return value
      }
    }
    default:
      return listDecoder(shape.item, shape.kind === 'array' ? shape.length : undefined)
  }
}

function listDecoder(item: Shape, length: number | undefined): Read {
  let read: Read | undefined
  let size: number | undefined
  return (r) => {
    const count = length ?? r.compact()
    const items = listOf()
    // An empty list decodes even where its item type is broken.
    if (count === 0) return items
    size ??= minSize(item)
    read ??= decoderOf(item)
    r.expectElements(count, size)
    try {
      while (items.length < count) items.push(read(r))
    } catch (error) {
      throw within(error, items.length)
    }
    return items
  }
}
