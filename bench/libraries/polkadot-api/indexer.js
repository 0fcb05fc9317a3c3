import { fromHex } from '../../bytes.js'
import { rivalIndexer } from '../rival-indexer.js'
import { events } from './codecs.js'

// Node's own hex reader is faster than this library's.
export const { fromNode, eventsToText, onlyTransfers } = rivalIndexer(
  events,
  fromHex,
  (event) => event.type === 'Balances' && event.value.type === 'Transfer',
)
