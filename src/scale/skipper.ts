import { memoize } from '../core/memo'
import { unknownIndex } from './decoder'
import type { Reader } from './reader'
import { membersOf, minSize, resolveShape, type Shape } from './shape'

export type Skip = (reader: Reader) => void

/** The size that every value of a type has, or `NaN`. */
const fixedSize: (shape: Shape) => number = /* @__PURE__ */ memoize((type: Shape): number => {
  // This refuses a type that contains itself.
  const least = minSize(type)
  const shape = resolveShape(type)
  switch (shape.kind) {
    case 'unit':
    case 'bool':
    case 'vote':
    case 'int':
    case 'fixedBytes':
    case 'account':
      return least
    case 'char':
      return 4
    case 'array':
      return shape.length && shape.length * fixedSize(shape.item)
    case 'struct':
    case 'tuple':
      return membersOf(shape).reduce((sum, member) => sum + fixedSize(member), 0)
    default:
      return Number.NaN
  }
})

/** Steps over members that follow each other, and over each run of fixed ones at once. */
export function skipperOfAll(members: readonly Shape[]): Skip {
  const skips: Skip[] = []
  const gaps = [0]
  const add = (member: Shape): void => {
    const size = fixedSize(member)
    if (size >= 0) gaps[skips.length] += size
    else gaps[skips.push(skipperOf(member))] = 0
  }
  members.forEach(add)
  return (r) => {
    r.take(gaps[0])
    for (let i = 0; i < skips.length; i++) {
      skips[i](r)
      r.take(gaps[i + 1])
    }
  }
}

/** Steps over a value. It builds nothing, and checks only what it needs to find the end. */
export const skipperOf: (shape: Shape) => Skip = /* @__PURE__ */ memoize((type: Shape): Skip => {
  const shape = resolveShape(type)
  const size = fixedSize(shape)
  // Members are looked up on first use, which is what lets a type hold itself.
  let inner: Skip | undefined
  if (size >= 0) return (r) => r.take(size)
  switch (shape.kind) {
    case 'compact':
      return (r) => {
        const first = r.byte()
        r.take((first & 3) === 3 ? (first >> 2) + 4 : (1 << (first & 3)) - 1)
      }
    case 'era':
      return (r) => r.byte() && r.take(1)
    case 'bits':
      return (r) => r.take(Math.ceil(r.compact() / shape.store) * (shape.store / 8))
    case 'struct':
    case 'tuple':
      return skipperOfAll(membersOf(shape))
    case 'option':
      return (r) => {
        if (!r.flag('an Option')) return
        inner ??= skipperOf(shape.some)
        inner(r)
      }
    case 'enum': {
      const skips: Skip[] = []
      return (r) => {
        const index = r.byte()
        if (!skips[index]) {
          const variant = shape.variants.find((each) => each.index === index) ?? unknownIndex(r, shape)
          skips[index] = variant.shape ? skipperOf(variant.shape) : () => {}
        }
        skips[index](r)
      }
    }
    case 'array':
    case 'sequence':
    case 'set':
    case 'map': {
      let itemSize: number | undefined
      return (r) => {
        let count = shape.kind === 'array' ? shape.length : r.compact()
        if (count === 0) return
        itemSize ??= fixedSize(shape.item)
        inner ??= skipperOf(shape.item)
        if (itemSize >= 0) r.take(count * itemSize)
        else while (count--) inner(r)
      }
    }
    default:
      if (shape.kind !== 'framed' || !shape.prefix) return (r) => r.take(r.compact())
      return (r) => {
        r.take(shape.prefix?.length as number)
        skipperOf(shape.inner)(r)
      }
  }
})
