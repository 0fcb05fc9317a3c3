import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fromHex, ownCopy } from '../bytes.js'

export function readCorpus(folder) {
  const metadata = (name) => ownCopy(readFileSync(join(folder, 'metadata', `${name}.scale`)))
  const chainData = (name) => JSON.parse(readFileSync(join(folder, 'chain-data', `${name}.json`), 'utf8'))
  const { events, extrinsics } = chainData('polkadot-9431-v14')
  // Only this older runtime comes with account records. Their layout has not changed.
  const { storage } = chainData('polkadot-9180-v14')
  return {
    origin: 'Real data from the corpus: blocks of polkadot-9431-v14; polkadot-1004001-v15 to load and sign',
    metadata: metadata('polkadot-9431-v14'),
    recentMetadata: metadata('polkadot-1004001-v15'),
    events: events.map(fromHex),
    extrinsics: extrinsics.map(fromHex),
    accounts: Array.from({ length: 2000 }, (_, index) => fromHex(storage[index % storage.length].value)),
  }
}
