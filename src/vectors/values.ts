import { fail } from '../core/errors'
import { toHex } from '../core/hex'
import { memoize } from '../core/memo'
import { createCodec } from '../scale/codec'
import { phaseStep } from '../scale/leaves/era'
import { intRange } from '../scale/leaves/integers'
import { leafOf } from '../scale/leaves/leaf-of'
import { type CompositeShape, type LeafShape, resolveShape, type Shape, type Variant } from '../scale/shape'
import { heightOf, isInhabited } from './inhabited'
import { type Choose, chooseBytes, pick } from './random'

type IntegerShape = Extract<Shape, { kind: 'int' | 'compact' }>

/** Characters of one to four bytes in UTF-8. */
export const CHARACTERS = ['a', 'Z', '0', ' ', '"', 'é', '€', '😀']

/** The most values that one call makes, which stops hostile types that double at every level. */
const MAX_VALUES = 1 << 17

export const plainCodec = /* @__PURE__ */ memoize((shape: Shape) =>
  createCodec<unknown>(shape, { compile: false }),
)

/** The values at which an integer's encoding changes its width or ends. */
export const integerEdges = /* @__PURE__ */ memoize((shape: IntegerShape): (number | bigint)[] => {
  const [least, most] = intRange({ signed: false, ...shape })
  const widths = shape.kind === 'compact' ? [6, 14, 30, 32, 40, 48, 53, 56, 64] : [53]
  const steps = widths.flatMap((bits) => [(1n << BigInt(bits)) - 1n, 1n << BigInt(bits)])
  const edges = [0n, 1n, -1n, ...steps, (1n << 53n) + 1n, least, most].filter(
    (edge) => edge >= least && edge <= most && (edge !== 0n || !('nonZero' in shape && shape.nonZero)),
  )
  return [...new Set(edges)].map((edge) => (shape.bits > 32 ? edge : Number(edge)))
})

function integer(shape: IntegerShape, choose: Choose): number | bigint {
  const edges = integerEdges(shape)
  if (choose(3) === 0) return pick(edges, choose)
  const [least, most] = intRange({ signed: false, ...shape })
  let value = BigInt(toHex(chooseBytes(1 + choose(shape.bits / 8), choose))) % (most + 1n)
  if (least < 0n && choose(2)) value = -value
  if (value === 0n) return edges[0]
  return shape.bits > 32 ? value : Number(value)
}

function leaf(shape: LeafShape, choose: Choose): unknown {
  switch (shape.kind) {
    case 'unit':
      return null
    case 'bool':
      return choose(2) === 1
    case 'int':
    case 'compact':
      return integer(shape, choose)
    case 'char':
      return pick(CHARACTERS, choose)
    case 'str':
      return Array.from({ length: choose(9) }, () => pick(CHARACTERS, choose)).join('')
    case 'bytes':
      return chooseBytes(choose(8) === 7 ? 62 + choose(4) : choose(9), choose)
    case 'fixedBytes':
      return toHex(chooseBytes(shape.length, choose))
    case 'account':
      return shape.format(chooseBytes(shape.length, choose), 0)
    case 'bits':
      return Array.from({ length: choose(2 * shape.store + 2) }, () => choose(2))
    case 'vote':
      return { aye: choose(2) === 1, conviction: choose(7) }
    case 'era': {
      const period = 2 << choose(16)
      if (period < 4) return { type: 'Immortal' }
      return { type: 'Mortal', value: { period, phase: choose(Math.min(period, 4096)) * phaseStep(period) } }
    }
  }
}

/** Drops entries whose key came before, and puts the rest in the order that they decode in. */
export function canonicalEntries(
  shape: Extract<Shape, { kind: 'map' | 'set' }>,
  entries: unknown[],
): unknown {
  const keyHex = (entry: unknown): string =>
    toHex(
      shape.kind === 'map'
        ? plainCodec(shape.item.items[0]).encode((entry as unknown[])[0])
        : plainCodec(shape.item).encode(entry),
    )
  const codec = plainCodec(shape)
  return codec.decode(codec.encode([...new Map(entries.map((entry) => [keyHex(entry), entry])).values()]))
}

/**
 * Makes a value of a type, in the form that decoding gives. After `budget` choices of structure, it takes
 * the shortest way to an end.
 */
export function generateValue(root: Shape, choose: Choose, budget = 40): unknown {
  if (!isInhabited(root)) fail('invalid-argument', 'The type has no value that could be generated')
  let left = budget
  let made = 0
  const mayGrow = (member?: Shape): boolean => left-- > 0 && isInhabited(member)
  const variantHeight = (variant: Variant): number => (variant.shape ? heightOf(variant.shape) : 0)

  function composite(shape: CompositeShape): unknown {
    switch (shape.kind) {
      case 'struct':
        return Object.fromEntries(shape.fields.map((field) => [field.name, value(field.shape)]))
      case 'tuple':
        return shape.items.map(value)
      case 'array':
        return Array.from({ length: shape.length }, () => value(shape.item))
      case 'framed':
        return value(shape.inner)
      case 'option':
        return mayGrow(shape.some) && choose(3) ? value(shape.some) : undefined
      case 'enum': {
        const free = mayGrow()
        const own = heightOf(shape)
        const variant = pick(
          shape.variants.filter((each) => (free ? isInhabited(each.shape) : variantHeight(each) < own)),
          choose,
        )
        return variant.shape ? { type: variant.name, value: value(variant.shape) } : { type: variant.name }
      }
      default: {
        const items = Array.from({ length: mayGrow(shape.item) ? choose(4) : 0 }, () => value(shape.item))
        return shape.kind === 'sequence' ? items : canonicalEntries(shape, items)
      }
    }
  }

  function value(type: Shape): unknown {
    if (++made > MAX_VALUES) fail('limit-exceeded', 'The smallest value of the type is too large to generate')
    const shape = resolveShape(type)
    return leafOf(shape) ? leaf(shape as LeafShape, choose) : composite(shape as CompositeShape)
  }

  return value(root)
}
