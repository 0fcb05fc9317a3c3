import assert from 'node:assert/strict'
import { comparable, roundTripCheck } from './codecs.js'

const codecOf = (kind) => (kind === 'transfers' ? 'events' : kind)

const values = (kind) => (adapter, runtime, data) => {
  const codec = adapter[codecOf(kind)](runtime)
  return { run: (hex) => codec.decode(adapter.fromNode(hex)), check: roundTripCheck(codec, data, kind) }
}

// Each library has a JSON form of its own, but all have an item for each record.
const text = (kind) => (adapter, runtime, data) => ({
  run: adapter.eventsToText(runtime),
  check: (json, index) => assert.equal(JSON.parse(json).length, data.expected[kind][index].length),
})

const filtered = (kind) => (adapter, runtime, data) => ({
  run: adapter.onlyTransfers(runtime),
  check: (records, index) =>
    assert.equal(
      comparable(adapter.events(runtime).facts(records)),
      comparable(data.expected[kind][index].filter((names) => names.join('.') === 'Balances.Transfer')),
    ),
})

const indexerRow = (name, kind, work) => ({
  name,
  parts: ['load', 'codecs', 'indexer'],
  measure: 'passes',
  rival: 'subsquid',
  showsFirstPass: true,
  task(adapter, data) {
    const { run, check } = work(kind)(adapter, adapter.load(data.metadata), data)
    return { inputs: () => data[kind], run, check: (output, _, index) => check(output, index) }
  },
})

export const indexerRows = [
  indexerRow('Events', 'events', values),
  indexerRow('Extrinsics', 'extrinsics', values),
  indexerRow('Events to JSON text', 'events', text),
  indexerRow('Only Balances.Transfer', 'events', filtered),
  indexerRow('Transfer blocks', 'transfers', values),
  indexerRow('Transfer blocks to JSON text', 'transfers', text),
]
