import { fail } from '../core/errors'
import { memoize } from '../core/memo'

/** A type as plain data. The codec, the JSON form and every generator are walks over it. */
export type Shape = ResolvedShape | LazyShape
/** A shape whose `kind` says what it is, as `resolveShape` gives it. A later release may add kinds. */
export type ResolvedShape = LeafShape | CompositeShape

export type IntBits = 8 | 16 | 32 | 64 | 128 | 256

/** Gives the bytes of any other form in which a value is also taken when encoding. */
type Accept = (value: string | Uint8Array) => string | Uint8Array

export type LeafShape =
  | { kind: 'unit' }
  | { kind: 'bool' }
  | { kind: 'char' }
  | { kind: 'str' }
  | { kind: 'bytes'; accept?: Accept }
  | { kind: 'era' }
  | { kind: 'vote' }
  | { kind: 'fixedBytes'; length: number; accept?: Accept }
  | { kind: 'compact'; bits: IntBits }
  | IntShape
  | BitsShape
  | AccountShape

export type CompositeShape =
  | { kind: 'sequence'; item: Shape }
  | { kind: 'set'; item: Shape }
  | { kind: 'array'; item: Shape; length: number }
  | { kind: 'tuple'; items: readonly Shape[] }
  | { kind: 'option'; some: Shape }
  | MapShape
  | StructShape
  | EnumShape
  | FramedShape

export interface IntShape {
  kind: 'int'
  bits: IntBits
  signed: boolean
  /** Rust's `NonZero` types. */
  nonZero?: boolean
  /** A bound below the width's own, as on a `Duration`'s nanoseconds. */
  max?: number
}

export interface BitsShape {
  kind: 'bits'
  store: 8 | 16 | 32 | 64
  order: 'lsb' | 'msb'
}

/** Fixed bytes that have a text form. The address code supplies the conversions. */
export interface AccountShape {
  kind: 'account'
  length: 20 | 32
  format(bytes: Uint8Array, at: number): string
  parse(text: string, target: Uint8Array, at: number): void
}

/** A sequence of `[key, value]` pairs, written in the order of the keys. */
export interface MapShape {
  kind: 'map'
  item: { kind: 'tuple'; items: readonly [Shape, Shape] }
}

export interface Field {
  name: string
  shape: Shape
  /** The type as the Rust source spells it. */
  typeName?: string
  docs?: readonly string[]
}

export interface StructShape {
  kind: 'struct'
  fields: readonly Field[]
  /** Whether encoding also takes a value that is already bytes, as for session keys. */
  takesBytes?: boolean
}

export interface Variant {
  name: string
  index: number
  /** Absent for a variant without fields. */
  shape?: Shape
  docs?: readonly string[]
}

export interface EnumShape {
  kind: 'enum'
  variants: readonly Variant[]
  /** What may stand for a variant when encoding: an account for `Id`, or nothing for `None`. */
  shorthand?: 'Id' | 'None'
  /** Whether encoding also takes a value that is already bytes, as for a call. */
  takesBytes?: boolean
}

/** The inner value, after constant bytes or, without `prefix`, after its length in bytes. */
export interface FramedShape {
  kind: 'framed'
  inner: Shape
  prefix?: readonly number[]
}

/** A type that is looked up on first use. Every recursion passes through one. */
export interface LazyShape {
  kind: 'lazy'
  /** The type id, for a type from metadata. */
  id?: number
  get(): Shape
}

export const UNIT: LeafShape = { kind: 'unit' }

export const uint = (bits: IntBits): IntShape => ({ kind: 'int', bits, signed: false })
export const sequenceOf = (item: Shape): Shape => ({ kind: 'sequence', item })
export const optionOf = (some: Shape): Shape => ({ kind: 'option', some })

export function structOf(fields: Record<string, Shape>): StructShape {
  return { kind: 'struct', fields: Object.entries(fields).map(([name, shape]) => ({ name, shape })) }
}

/** Variants numbered in the order given. */
export function enumOf(variants: Record<string, Shape | undefined>): EnumShape {
  return {
    kind: 'enum',
    variants: Object.entries(variants).map(([name, shape], index) => ({ name, index, shape })),
  }
}

export const taggedOption = (some: Shape): EnumShape => ({
  ...enumOf({ None: undefined, Some: some }),
  shorthand: 'None',
})

export function containsItself(): never {
  return fail('invalid-metadata', 'The type contains itself, so no value of it can end')
}

function unwrap(shape: Shape, throughFrames = false): ResolvedShape {
  const seen = new Set<Shape>()
  let inner = shape
  while (inner.kind === 'lazy' || (throughFrames && inner.kind === 'framed')) {
    if (seen.has(inner)) containsItself()
    seen.add(inner)
    inner = inner.kind === 'lazy' ? inner.get() : inner.inner
  }
  return inner
}

/** Whether `undefined` is a value of this type, or may stand for one. */
export function isNullable(shape: Shape): boolean {
  const inner = unwrap(shape, true)
  return (
    inner.kind === 'option' || inner.kind === 'unit' || (inner.kind === 'enum' && inner.shorthand === 'None')
  )
}

/**
 * The shape that a walk should look at: lazy types are followed, and an option whose `Some` could be
 * taken for `None` becomes the enum of the two.
 */
export const resolveShape: (shape: Shape) => ResolvedShape = /* @__PURE__ */ memoize((shape: Shape) => {
  if (shape.kind === 'lazy') return resolveShape(unwrap(shape))
  return shape.kind === 'option' && isNullable(shape.some) ? taggedOption(shape.some) : shape
})

/** The members of a struct or tuple, in order. */
export function membersOf(shape: Extract<Shape, { kind: 'struct' | 'tuple' }>): readonly Shape[] {
  return shape.kind === 'tuple' ? shape.items : shape.fields.map((field) => field.shape)
}

const measuring = /* @__PURE__ */ new Set<Shape>()

/** A lower bound on the encoded size. It is 0 exactly for zero-sized types. */
export const minSize: (shape: Shape) => number = /* @__PURE__ */ memoize((shape: Shape): number => {
  if (measuring.has(shape)) containsItself()
  measuring.add(shape)
  try {
    // The cap keeps hostile arrays of arrays from reaching Infinity.
    return Math.min(measure(unwrap(shape)), 2 ** 40)
  } finally {
    measuring.delete(shape)
  }
})

function measure(shape: ResolvedShape): number {
  switch (shape.kind) {
    case 'unit':
      return 0
    case 'int':
      return shape.bits / 8
    case 'fixedBytes':
    case 'account':
      return shape.length
    case 'array':
      return shape.length && shape.length * minSize(shape.item)
    case 'tuple':
    case 'struct':
      return membersOf(shape).reduce((sum, member) => sum + minSize(member), 0)
    default:
      return 1
  }
}
