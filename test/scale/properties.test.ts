import { deepStrictEqual } from 'node:assert'
import fc from 'fast-check'
import { decodeMetadata, fromJson, loadRuntime, toHex, toJson } from 'subscale'
import { arbitrary } from 'subscale/arbitraries'
import { decodeToJsonText } from 'subscale/scale'
import { describe, it } from 'vitest'
import { isInhabited } from '../../src/vectors/inhabited'
import { anyCodec, anyDamage, anySpoiling } from '../support/arbitraries'
import { decodeOnBoth, encodeOnBoth, jsonTextOf, outcomeOf, skippedLength } from '../support/back-ends'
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

  it('JSON text, and its errors, are those of the plain way', () =>
    holds(anyDamage, ([codec, value], damage) => {
      const bytes = codec.encode(value)
      // Without its fallback, which would hide a fault.
      deepStrictEqual(jsonTextOf(codec.shape, bytes), JSON.stringify(toJson(codec, value)))
      const damaged = toHex(damage(bytes))
      deepStrictEqual(
        outcomeOf(() => decodeToJsonText(codec, damaged)),
        outcomeOf(() => JSON.stringify(toJson(codec, codec.decode(damaged)))),
      )
    }))

  it('the JSON form takes what encoding takes', () =>
    holds(anySpoiling, ([codec, value], spoil) => {
      const spoilt = spoil(value)
      const bytes = outcomeOf(() => codec.encode(spoilt))
      const throughJson = outcomeOf(() =>
        codec.encode(fromJson(codec, JSON.parse(JSON.stringify(toJson(codec, spoilt))))),
      )
      deepStrictEqual(throughJson.result, bytes.result)
    }))

  it('skipping ends where decoding does', () =>
    holds(anyDamage, ([codec, value], damage) => {
      const bytes = codec.encode(value)
      deepStrictEqual(skippedLength(codec.shape, bytes), bytes.length)
      const damaged = damage(bytes)
      const [decoded, skipped] = [
        () => codec.decodePrefix(damaged).length,
        () => skippedLength(codec.shape, damaged),
      ].map(outcomeOf)
      if (!decoded.error) deepStrictEqual(skipped, decoded)
    }))

  it('the back ends agree on spoilt values', () =>
    holds(anySpoiling, ([codec, value], spoil) => {
      const { closures, compiled } = encodeOnBoth(codec.shape, spoil(value))
      deepStrictEqual(compiled, closures)
    }))
})
