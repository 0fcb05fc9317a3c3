import { tolerating } from '../core/errors'
import { memoize } from '../core/memo'
import { membersOf, minSize, resolveShape, type Shape } from '../scale/shape'

/** No real type needs a deeper or a larger value than this to have one at all. */
const MAX_HEIGHT = 64
const MAX_SIZE = 1 << 20
const MAX_LENGTH = 1 << 14

const answersOf = /* @__PURE__ */ memoize((_: Shape): boolean[] => [])

function fits(type: Shape, height: number): boolean {
  if (height === 0) return false
  const answers = answersOf(type)
  answers[height] ??= tolerating(false, () => check(type, height - 1))
  return answers[height]
}

function check(type: Shape, below: number): boolean {
  const shape = resolveShape(type)
  if (minSize(shape) > MAX_SIZE) return false
  switch (shape.kind) {
    case 'array':
      return shape.length === 0 || (shape.length <= MAX_LENGTH && fits(shape.item, below))
    case 'struct':
    case 'tuple':
      return membersOf(shape).every((member) => fits(member, below))
    case 'enum':
      return shape.variants.some((variant) => !variant.shape || fits(variant.shape, below))
    case 'framed':
      return fits(shape.inner, below)
    default:
      return true
  }
}

/** How deep the shallowest value of a type is: `Infinity` for an empty enum, a broken type and their like. */
export const heightOf: (shape: Shape) => number = /* @__PURE__ */ memoize((shape: Shape): number => {
  for (let height = 1; height <= MAX_HEIGHT; height++) if (fits(shape, height)) return height
  return Number.POSITIVE_INFINITY
})

/** Whether a value can be made. A variant without fields always has one. */
export const isInhabited = (shape: Shape | undefined): boolean => !shape || heightOf(shape) <= MAX_HEIGHT
