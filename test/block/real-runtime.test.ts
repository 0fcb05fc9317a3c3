import fc from 'fast-check'
import { beforeAll, expect, it } from 'vitest'
import { startChain } from '../../examples/support/chain.js'
import { nestingsOn } from '../support/nestings'

let make
let run
beforeAll(async () => {
  ;({ make, run } = nestingsOn(await startChain([])))
})
const resultsOf = async (nesting) => (await run(nesting)).calls.map(({ success }) => success)

it('an interrupted batch sits in an extrinsic that succeeded', async () => {
  const { batch, good, bad } = make
  expect(await resultsOf(batch(good, bad, good))).toEqual([true, true, false, undefined])
})

it('so does a proxy whose call failed', async () => {
  const { proxy, noProxy, good, bad } = make
  expect(await resultsOf(proxy(bad))).toEqual([true, false])
  expect(await resultsOf(noProxy(good))).toEqual([false, undefined])
})

it('a batch_all rolls back inside another wrapper', async () => {
  const { batch, batchAll, proxy, good, bad } = make
  expect(await resultsOf(batch(good, proxy(batchAll(good, bad)), good))).toEqual([
    true,
    true,
    true,
    false,
    undefined,
    undefined,
    true,
  ])
})

it('a multisig runs its opaque call only with the last approval', async () => {
  const { approved, executed, good, bad } = make
  expect(await resultsOf(approved(good))).toEqual([true, undefined])
  expect(await resultsOf(executed(good))).toEqual([true, true])
  expect(await resultsOf(executed(bad))).toEqual([true, false])
})

it('an error is named, though its event has no field names', async () => {
  expect((await run(make.bad)).extrinsic).toMatchObject({
    success: false,
    error: { pallet: 'Balances', name: 'InsufficientBalance' },
  })
})

it('random nestings agree with the state', async () => {
  const { good, bad, batch, batchAll, proxy, noProxy, executed, approved, derivative, soleSigner } = make
  const { nesting } = fc.letrec((tie) => ({
    nesting: fc.oneof(
      { maxDepth: 4, depthSize: 'xlarge' },
      fc.constantFrom(good, good, good, bad),
      fc
        .tuple(fc.constantFrom(batch, batch, batchAll), fc.array(tie('nesting'), { maxLength: 4 }))
        .map(([wrap, items]) => wrap(...items)),
      fc
        .tuple(
          fc.constantFrom(proxy, proxy, noProxy, executed, approved, derivative, soleSigner),
          tie('nesting'),
        )
        .map(([wrap, inner]) => wrap(inner)),
    ),
  }))
  let deepSuccesses = 0
  for (const items of fc.sample(fc.array(nesting, { minLength: 2, maxLength: 3 }), { seed: 1, numRuns: 25 }))
    deepSuccesses += (await run(batch(...items))).calls.filter(
      ({ path, success }) => success && path.length > 2,
    ).length
  expect(deepSuccesses).toBeGreaterThan(10)
})
