import { loadRuntime } from 'subscale'
import { expect, it } from 'vitest'
import { indexTransfers } from '../../examples/indexer.js'
import { ALICE, BOB, callOf, polkadotV15 } from '../support/fixtures'

const { events } = loadRuntime(polkadotV15)
const record = (event) => ({ phase: { type: 'Finalization' }, event, topics: [] })
const blocks = Array.from({ length: 250 }, (_, number) => ({
  number,
  events: events.encode([
    record(callOf('System', 'CodeUpdated')),
    record(callOf('Balances', 'Transfer', { from: ALICE, to: BOB, amount: number })),
  ]),
}))

it('workers index blocks in order', async () => {
  const rows = await indexTransfers(polkadotV15, blocks, { threads: 2, batchSize: 16 })
  expect(rows.map(({ block, amount }) => [block, amount])).toEqual(
    blocks.map(({ number }) => [number, BigInt(number)]),
  )
})

it('a damaged block stops the indexer', async () => {
  await expect(
    indexTransfers(polkadotV15, [{ number: 0, events: '0x04' }], { threads: 2 }),
  ).rejects.toMatchObject({ code: 'unexpected-end' })
})
