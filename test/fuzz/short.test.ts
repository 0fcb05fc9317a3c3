import { expect, it } from 'vitest'
import { fuzz } from './fuzzer'

it('a short fuzz run meets only results and SubscaleErrors', async () => {
  const tally = await fuzz({ count: 4000, seed: 'short', corpus: process.env.SUBSCALE_CORPUS })
  for (const name of ['extrinsic', 'events', 'metadata']) {
    expect(tally[name].accepted).toBeGreaterThan(0)
    expect(tally[name].refused).toBeGreaterThan(0)
  }
  expect(tally.types.accepted).toBeGreaterThan(0)
})
