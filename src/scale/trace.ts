import { located, SubscaleError } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'
import { type Codec, shapeOf } from './codec'
import { countEmptyMembers, unknownIndex } from './decoder'
import { leafOf } from './leaves/leaf-of'
import { Reader } from './reader'
import { type CompositeShape, membersOf, minSize, resolveShape, type Shape } from './shape'

/** The bytes of one field. Those before its first child are its own: tags, a length, or a leaf's value. */
export interface Span {
  /** The field's name or index. Empty at the root. */
  key: string | number
  start: number
  end: number
  /** The variants that its tags select, outermost first. */
  variants: string[]
  /** Present on a leaf. */
  value?: unknown
  /** Present on a struct, a tuple or a list. */
  children?: Span[]
}

/** Which bytes belong to which field, as far as decoding got. */
export interface Trace {
  root: Span
  /** Why decoding failed. `root` then holds all that came before. */
  error?: SubscaleError
}

const spanAt = (key: string | number, at: number): Span => ({ key, start: at, end: at, variants: [] })

function fill(span: Span, type: Shape, r: Reader): void {
  const resolved = resolveShape(type)
  const leaf = leafOf(resolved)
  try {
    if (leaf) span.value = leaf.read(r)
    else fillComposite(span, resolved as CompositeShape, r)
  } finally {
    span.end = r.at
  }
}

function fillComposite(span: Span, shape: CompositeShape, r: Reader): void {
  const children: Span[] = []
  const add = (key: string | number, member: Shape): void => {
    const child = spanAt(key, r.at)
    children.push(child)
    fill(child, member, r)
  }
  if (shape.kind === 'struct' || shape.kind === 'tuple') r.countEmpty(countEmptyMembers(membersOf(shape)))
  switch (shape.kind) {
    case 'enum': {
      const index = r.byte()
      const variant = shape.variants.find((candidate) => candidate.index === index) ?? unknownIndex(r, shape)
      span.variants.push(variant.name)
      if (variant.shape) fill(span, variant.shape, r)
      break
    }
    case 'option':
      if (r.flag('an Option')) fill(span, shape.some, r)
      else span.variants.push('None')
      break
    case 'framed': {
      if (shape.prefix) r.constant(shape.prefix)
      const outerEnd = shape.prefix ? undefined : r.enter()
      fill(span, shape.inner, r)
      if (outerEnd !== undefined) r.leave(outerEnd)
      break
    }
    case 'struct':
      span.children = children
      for (const field of shape.fields) add(field.name, field.shape)
      break
    case 'tuple':
      span.children = children
      for (const item of shape.items) add(children.length, item)
      break
    default: {
      const count = shape.kind === 'array' ? shape.length : r.compact()
      span.children = children
      if (count) r.expectElements(count, minSize(shape.item))
      while (children.length < count) add(children.length, shape.item)
    }
  }
}

/** Decodes while noting which bytes belong to which field. Bad bytes give an `error` in the result. */
export function traceDecode(codec: Codec<unknown, never>, input: BytesLike): Trace {
  const shape = shapeOf(codec)
  const bytes = toBytes(input)
  const trace: Trace = { root: spanAt('', 0) }
  // The codec goes first, as it owns the limits and the messages.
  for (const step of [() => codec.decode(bytes), () => fill(trace.root, shape, new Reader(bytes))]) {
    try {
      step()
    } catch (thrown) {
      const error = located(thrown)
      if (!(error instanceof SubscaleError)) throw error
      trace.error ??= error
      if (error.code === 'limit-exceeded') break
    }
  }
  return trace
}
