import { rivalIndexer } from '../rival-indexer.js'
import { events } from './codecs.js'

export const { fromNode, eventsToText, onlyTransfers } = rivalIndexer(
  events,
  (hex) => hex,
  (event) => event.__kind === 'Balances' && event.value.__kind === 'Transfer',
)
