import { fail, type SubscaleError, tolerating } from '../core/errors'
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

/** A span takes some 200 bytes of memory, however few bytes it is about. */
const MAX_SPANS = 2 ** 20

class Tracer extends Reader {
  spans = 0
}

const spanAt = (key: string | number, at: number): Span => ({ key, start: at, end: at, variants: [] })

function fill(span: Span, type: Shape, r: Tracer): void {
  const resolved = resolveShape(type)
  const leaf = leafOf(resolved)
  try {
    if (leaf) span.value = leaf.read(r)
    else fillComposite(span, resolved as CompositeShape, r)
  } finally {
    span.end = r.at
  }
}

function fillComposite(span: Span, shape: CompositeShape, r: Tracer): void {
  const children: Span[] = []
  const add = (key: string | number, member: Shape): void => {
    if (++r.spans > MAX_SPANS) fail('limit-exceeded', `The value has more than ${MAX_SPANS} fields to trace`)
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
  const root = spanAt('', 0)
  const failureOf = (step: () => unknown): SubscaleError | undefined => {
    let failure: SubscaleError | undefined
    tolerating(undefined, step, (error) => {
      failure = error
    })
    return failure
  }
  const tracer = new Tracer(bytes)
  const stopped = failureOf(() => fill(root, shape, tracer))
  // The codec owns the other limits and the messages, but what is too large to trace is not decoded either.
  const error = tracer.spans > MAX_SPANS ? stopped : (failureOf(() => codec.decode(bytes)) ?? stopped)
  if (!error) return { root }
  // What reached a limit would be too deep or too large for whoever walks it next.
  return { root: error.code === 'limit-exceeded' ? spanAt('', 0) : root, error }
}
