import { toJSON } from '@subsquid/util-internal-json'

/** An indexer's work for a library that can only decode all the events. */
export function rivalIndexer(events, fromNode, isTransfer, toPlain = toJSON) {
  const then = (finish) => (runtime) => {
    const { decode } = events(runtime)
    return (hex) => finish(decode(fromNode(hex)))
  }
  return {
    fromNode,
    eventsToText: then((records) => JSON.stringify(toPlain(records))),
    onlyTransfers: then((records) => records.filter(({ event }) => isTransfer(event))),
  }
}
