import { join } from 'node:path'
import { Writable } from 'node:stream'
import { loadRuntime } from 'subscale'
import { expect, it } from 'vitest'
import { indexBlocks } from '../../examples/indexer.js'
import { bare, NODE_HEADER, recordsOf, succeeded, transfer, transferred } from '../support/blocks'
import { assetHubV15, polkadotV15 } from '../support/fixtures'
import { userFolder } from '../support/project'

// Two chains stand for two versions, so that neither reads the other's bytes.
const folder = userFolder({ '1.scale': polkadotV15, '2.scale': assetHubV15 })
const runtimes = [polkadotV15, assetHubV15].map((metadata) => loadRuntime(metadata))
const UPGRADE = 21
const blocks = Array.from({ length: 50 }, (_, number) => {
  const runtime = runtimes[number <= UPGRADE ? 0 : 1]
  return {
    header: { ...NODE_HEADER, number: `0x${number.toString(16)}` },
    extrinsics: [bare(runtime, transfer)],
    events: runtime.events.encode(recordsOf(0, transferred(number), succeeded)),
    specVersion: number < UPGRADE ? 1 : 2,
  }
})

function index(input, chunks) {
  const output = new Writable({ write: (chunk, _, next) => next(void chunks.push(chunk)) })
  const metadataFileOf = (version) => join(folder, `${version}.scale`)
  return indexBlocks(input, output, { parentSpecVersion: 1, metadataFileOf, threads: 2, batchSize: 4 })
}
const rowsOf = (chunks) =>
  chunks
    .join('')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line))

it("workers write blocks in order, each by its parent's runtime", async () => {
  const chunks = []
  await index(blocks, chunks)
  expect(rowsOf(chunks)).toMatchObject(
    blocks.map((_, number) => ({
      header: { number },
      extrinsics: [
        {
          calls: [{ name: 'Balances.transfer_keep_alive', success: true }],
          events: [{ event: { value: { value: { amount: String(number) } } } }, {}],
        },
      ],
    })),
  )
})

it('a damaged block stops the indexer, and leaves no gap', async () => {
  const chunks = []
  await expect(index(blocks.with(9, { ...blocks[9], events: '0x04' }), chunks)).rejects.toThrow('at events')
  expect(rowsOf(chunks).map(({ header }) => header.number)).toEqual([0, 1, 2, 3, 4, 5, 6, 7])
})
