import fc from 'fast-check'
import { fail } from '../core/errors'
import { type Codec, shapeOf } from '../scale/codec'
import { isInhabited } from './inhabited'
import { seededChoices } from './random'
import { generateValue } from './values'

/**
 * A fast-check arbitrary for the values of any codec, in the form that decoding gives. A failing value
 * shrinks towards zeros, first variants and empty sequences.
 *
 * @example fc.assert(fc.property(arbitrary(runtime.calls), (call) => { … }))
 */
export function arbitrary<T>(codec: Codec<T, never>): fc.Arbitrary<T> {
  if (!isInhabited(shapeOf(codec))) fail('invalid-argument', 'The type has no value that could be generated')
  const choices = fc.array(fc.nat({ max: 2 ** 32 - 1 }), { maxLength: 64, size: 'max' })
  // The listed choices shrink one by one. A seed stands for all later ones, and shrinks to "always 0".
  return fc.tuple(fc.nat(), choices).map(([seed, listed]) => {
    const later = seededChoices(String(seed))
    let next = 0
    const choose = (bound: number): number =>
      next < listed.length ? listed[next++] % bound : seed && later(bound)
    return generateValue(shapeOf(codec), choose) as T
  })
}
