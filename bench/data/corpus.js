import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expectedAnswers } from './expected.js'
import { transferBlocks } from './transfer-blocks.js'

const folder =
  process.env.SUBSCALE_CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url))

/** Values are hex, as a node gives them. */
export function loadData() {
  if (!existsSync(folder)) throw new Error('The benchmark needs real blocks: set SUBSCALE_CORPUS')
  const metadata = (name) => new Uint8Array(readFileSync(join(folder, 'metadata', `${name}.scale`)))
  const chainData = (name) => JSON.parse(readFileSync(join(folder, 'chain-data', `${name}.json`), 'utf8'))
  const { events, extrinsics } = chainData('polkadot-9431-v14')
  // Only this older runtime comes with account records. Their layout has not changed.
  const { storage } = chainData('polkadot-9180-v14')
  const data = {
    metadata: metadata('polkadot-9431-v14'),
    recentMetadata: metadata('polkadot-1004001-v15'),
    events,
    extrinsics,
    transfers: transferBlocks(metadata('polkadot-9431-v14')),
    accounts: Array.from({ length: 2000 }, (_, index) => storage[index % storage.length].value),
  }
  return { ...data, expected: expectedAnswers(data) }
}
