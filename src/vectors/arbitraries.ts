import fc from 'fast-check'
import { fail } from '../core/errors'
import { type AnyRuntime, contextOf } from '../metadata/runtime'
import { type Codec, shapeOf } from '../scale/codec'
import { bounderOf } from './bounds'
import { isInhabited } from './inhabited'
import { seededChoices } from './random'
import { generateValue } from './values'

/**
 * A fast-check arbitrary for the values of any codec, in the form that decoding gives. A failing value
 * shrinks towards zeros, first variants and empty sequences. Given the codec's runtime, values also keep
 * the bounds that its decoder is known to check, such as a `Perbill`'s 100%.
 *
 * @example fc.assert(fc.property(arbitrary(runtime.calls), (call) => { … }))
 */
export function arbitrary<T>(codec: Codec<T, never>, runtime?: AnyRuntime): fc.Arbitrary<T> {
  if (!isInhabited(shapeOf(codec))) fail('invalid-argument', 'The type has no value that could be generated')
  // `codecs.map(arbitrary)` passes an index.
  const bounded = typeof runtime === 'object' ? bounderOf(contextOf(runtime)) : undefined
  const choices = fc.array(fc.nat({ max: 2 ** 32 - 1 }), { maxLength: 64, size: 'max' })
  // The listed choices shrink one by one. A seed stands for all later ones, and shrinks to "always 0".
  return fc.tuple(fc.nat(), choices).map(([seed, listed]) => {
    const later = seededChoices(String(seed))
    let next = 0
    const choose = (bound: number): number =>
      next < listed.length ? listed[next++] % bound : seed && later(bound)
    const value = generateValue(shapeOf(codec), choose)
    return (bounded ? bounded(shapeOf(codec), value) : value) as T
  })
}
