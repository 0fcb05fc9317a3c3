import { createHash } from 'node:crypto'
import fc from 'fast-check'
import { generateVectors, loadRuntime, SubscaleError, toBytes, toHex } from 'subscale'
import { arbitrary } from 'subscale/arbitraries'
import { describe, expect, it } from 'vitest'
import { loadCode, loadedOf } from '../../src/executor/code'
import { stateOf } from '../../src/executor/state'
import { contextOf } from '../../src/metadata/runtime'
import { bounderOf } from '../../src/vectors/bounds'
import { isInhabited } from '../../src/vectors/inhabited'
import { judgeOf } from '../../src/vectors/judge'
import { palletCodec, variantsOf } from '../../src/vectors/pallet-vectors'
import { seededChoices } from '../../src/vectors/random'
import { generateValue } from '../../src/vectors/values'
import { assetHubV15, callOf, errorOf, polkadotV15 } from '../support/fixtures'
import { runtimeFile, runtimeNames, SUITE_RUNTIME } from '../support/worlds'

const sha256 = (text) => createHash('sha256').update(text).digest('hex')

/** The calls of seed 1 as they are drawn, before any bound is applied. */
function drawnCalls(runtime) {
  const context = contextOf(runtime)
  return context.index.allPallets().flatMap((pallet) =>
    variantsOf(context, pallet, 'call')
      .filter(({ shape }) => isInhabited(shape))
      .flatMap(({ name, shape }) => {
        const hexOf = (choose) =>
          toHex(
            palletCodec(context, pallet, 'call').encode(
              callOf(pallet.name, name, shape && generateValue(shape, choose)),
            ),
          )
        return [...new Set([seededChoices(`1 call ${pallet.name}.${name}`), () => 0].map(hexOf))]
      }),
  )
}

describe.each(runtimeNames())('the decoder of %s', async (name) => {
  const code = await loadCode(runtimeFile(name))
  const runtime = loadRuntime(await code.metadata())
  const { machine } = loadedOf(code)
  const judge = judgeOf({
    exports: machine.exports,
    run: (name, args) => machine.callNow({ name, args, state: stateOf(new Map()) }),
  })
  const refuses = (hex) => judge(toBytes(hex)) !== undefined
  const calls = generateVectors(runtime, { seed: 1, kinds: ['call'] }).vectors.map(({ hex }) => hex)

  it('takes 99.5% of the call vectors', () =>
    expect(calls.filter(refuses).length).toBeLessThanOrEqual(0.005 * calls.length))

  it('refuses every drawn call that a bound changed', () =>
    expect(drawnCalls(runtime).filter((hex) => !calls.includes(hex) && !refuses(hex))).toEqual([]))

  it('takes a call only whole', () => {
    const remark = toHex(runtime.call('System', 'remark').encode({ remark: '0x0102' }))
    expect([remark, `${remark}00`, remark.slice(0, -2), '0x00ff'].map(refuses)).toEqual([
      false,
      true,
      true,
      true,
    ])
  })

  if (name === SUITE_RUNTIME)
    it('gets the vectors that earlier releases wrote, but for those out of bounds', () => {
      const drawn = drawnCalls(runtime)
      expect(sha256(drawn.join())).toBe('e0cf468a78b83bc4ee8e56b5077345bd87170d9a14dd94491bb15e41c1f9be66')
      expect(drawn.flatMap((hex, i) => (hex === calls[i] ? [] : i))).toEqual([69])
      // One call, one event and 22 values, each with assets out of order or a part above 100%.
      const repaired = [
        69, 306, 945, 948, 950, 953, 964, 973, 979, 1004, 1202, 1391, 1392, 1604, 1617, 1622, 1623, 1662,
        1675, 1682, 1686, 1695, 1715, 1756,
      ]
      const kept = generateVectors(runtime, { seed: 1 }).vectors.filter((_, i) => !repaired.includes(i))
      expect(sha256(JSON.stringify(kept))).toBe(
        'a3e85670eadad7fd55a0fd9e272c562fc879a33c47ec9c4893c8517c0ea1f1a0',
      )
    })
})

describe('a judge', () => {
  it('passes a call that panics after it was decoded, and lets a timeout through', () => {
    const judgeThat = (failure) =>
      judgeOf({
        exports: new Set(['TransactionPaymentCallApi_query_call_info']),
        run(name, args) {
          if (args.length >= 6) throw failure
          throw new SubscaleError(
            'runtime-failed',
            `The runtime panicked in ${name}: Bad input data provided to query_call_info`,
          )
        },
      })(Uint8Array.of(0, 0))
    expect(
      judgeThat(new SubscaleError('runtime-failed', 'The runtime panicked in it: overflow')),
    ).toBeUndefined()
    expect(() => judgeThat(new SubscaleError('limit-exceeded', 'The runtime ran for 20 s'))).toThrow(/20 s/)
  })

  it('needs a function that decodes calls, and that says when it refuses', () => {
    const run = () => {}
    expect(errorOf(() => judgeOf({ exports: new Set(), run })).message).toMatch(/has no TransactionPayment/)
    expect(
      errorOf(() => judgeOf({ exports: new Set(['TransactionPaymentApi_query_info']), run })).message,
    ).toMatch(/does not say/)
  })
})

describe('bounds', () => {
  const runtime = loadRuntime(assetHubV15)
  const bounded = (codec, value) => bounderOf(contextOf(runtime))(codec.shape, value)
  const asset = (parents, type, value) => ({
    id: { parents, interior: { type: 'Here' } },
    fun: { type, value },
  })
  const coin = (parents, amount = 5n) => asset(parents, 'Fungible', amount)
  const item = (parents, index) => asset(parents, 'NonFungible', { type: 'Index', value: index })

  it.each([
    ['sort assets', [coin(2), coin(1)], [coin(1), coin(2)]],
    ['drop a second amount of an asset', [coin(1), coin(1, 6n)], [coin(1)]],
    ['raise an amount of 0', [coin(1, 0n)], [coin(1, 1n)]],
    [
      'let items follow coins, and lower items',
      [coin(2), item(1, 9n), item(1, 10n)],
      [coin(2), item(1, 9n), item(1, 10n)],
    ],
    ['drop a repeated item', [item(1, 9n), item(1, 9n)], [item(1, 9n)]],
  ])('%s', (_, given, wanted) => expect(bounded(runtime.type('v4::asset::Assets'), given)).toEqual(wanted))

  it('cut a list to the constant that its type names', () => {
    const args = { collection: 1, maybe_item: undefined, key: new Uint8Array(65) }
    const call = bounded(runtime.calls, callOf('Uniques', 'clear_attribute', args))
    expect(call.value.value.key).toHaveLength(runtime.constant('Uniques', 'KeyLimit'))
  })

  it('clear unknown flags', () => {
    const { vectors } = generateVectors(runtime, { seed: 1, kinds: ['value'], pallets: ['Nfts'] })
    const { index } = contextOf(runtime)
    const flags = vectors.filter(({ type }) => index.path(type).at(-1) === 'BitFlags')
    // Collections have five settings, which is the most.
    expect(Math.max(...flags.map(({ value }) => Number(value)))).toBe(0b11111)
  })

  it('hold for arbitraries that are given the runtime', () => {
    const polkadot = loadRuntime(polkadotV15)
    const highest = (...rest) =>
      Math.max(...fc.sample(arbitrary(polkadot.type('Perbill'), ...rest), { seed: 1, numRuns: 200 }))
    expect(highest(polkadot)).toBe(1e9)
    expect(highest()).toBeGreaterThan(1e9)
  })
})
