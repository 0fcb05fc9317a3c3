import { deepStrictEqual } from 'node:assert'
import fc from 'fast-check'
import { decodeMetadata, loadRuntime } from 'subscale'
import { arbitrary } from 'subscale/arbitraries'
import { describe, it } from 'vitest'
import { isInhabited } from '../../src/vectors/inhabited'
import { anyCodec, anyDamage, anySpoiling } from '../support/arbitraries'
import { decodeOnBoth, encodeOnBoth } from '../support/back-ends'
import { polkadotV14, substrateV16 } from '../support/fixtures'

function anyTypeOf(metadata) {
  const runtime = loadRuntime(metadata)
  const codecs = decodeMetadata(metadata).types.map(({ id }) => runtime.type(id))
  return fc.oneof(
    fc.constantFrom(...codecs.filter((codec) => isInhabited(codec.shape))),
    fc.constantFrom(runtime.calls, runtime.events),
  )
}

describe.each([
  ['random shapes', anyCodec],
  ['Polkadot v14', anyTypeOf(polkadotV14)],
  ['the Substrate node v16', anyTypeOf(substrateV16)],
])('over %s', (_, codecs) => {
  const samples = codecs.chain((codec) => fc.tuple(fc.constant(codec), arbitrary(codec)))
  const holds = (...args) => fc.assert(fc.property(samples, ...args), { numRuns: 1500 })

  it('values round-trip on each back end', () =>
    holds(([codec, value]) => {
      const bytes = codec.encode(value)
      deepStrictEqual(codec.decode(bytes), value)
      deepStrictEqual(encodeOnBoth(codec.shape, value), {
        closures: { result: bytes },
        compiled: { result: bytes },
      })
      deepStrictEqual(decodeOnBoth(codec.shape, bytes), {
        closures: { result: value },
        compiled: { result: value },
      })
    }))

  it('the back ends agree on damaged bytes', () =>
    holds(anyDamage, ([codec, value], damage) => {
      const { closures, compiled } = decodeOnBoth(codec.shape, damage(codec.encode(value)))
      deepStrictEqual(compiled, closures)
    }))

  it('the back ends agree on spoilt values', () =>
    holds(anySpoiling, ([codec, value], spoil) => {
      const { closures, compiled } = encodeOnBoth(codec.shape, spoil(value))
      deepStrictEqual(compiled, closures)
    }))
})
