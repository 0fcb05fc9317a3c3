import { memoize } from '../core/memo'
import { decoderOf, unknownIndex } from '../scale/decoder'
import type { Read } from '../scale/leaves/leaf'
import { membersOf, type Shape } from '../scale/shape'

/** Checks the structure of a part of the metadata schema and steps over it, building nothing. */
export const skipperOf: (shape: Shape) => Read = /* @__PURE__ */ memoize((shape: Shape): Read => {
  switch (shape.kind) {
    case 'str':
    case 'bytes':
      return (r) => r.take(r.compact())
    case 'option': {
      const skip = skipperOf(shape.some)
      return (r) => r.flag('an Option') && skip(r)
    }
    case 'sequence': {
      // Lines of docs are most of any metadata.
      if (shape.item.kind === 'str')
        return (r) => {
          for (let left = r.compact(); left > 0; left--) r.take(r.compact())
        }
      const skip = skipperOf(shape.item)
      return (r) => {
        for (let left = r.compact(); left > 0; left--) skip(r)
      }
    }
    case 'struct': {
      const skips = membersOf(shape).map(skipperOf)
      return (r) => {
        for (let i = 0; i < skips.length; i++) skips[i](r)
      }
    }
    case 'enum': {
      const skips: Read[] = []
      for (const variant of shape.variants)
        skips[variant.index] = variant.shape ? skipperOf(variant.shape) : () => null
      return (r) => (skips[r.byte()] ?? unknownIndex(r, shape))(r)
    }
    default:
      return decoderOf(shape)
  }
})
