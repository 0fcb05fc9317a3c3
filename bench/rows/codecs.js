import assert from 'node:assert/strict'
import { fromHex, toHex } from '../bytes.js'

// Libraries differ in the case of names and in the classes of numbers.
export const comparable = (facts) => String(facts).toLowerCase().replaceAll('_', '')

/** A decoded value is right if it shows the expected facts and encodes to the bytes it came from. */
export const roundTripCheck =
  (codec, data, kind) =>
  (value, index, bytes = codec.encode(value)) => {
    assert.equal(comparable(codec.facts(value)), comparable(data.expected[kind][index]))
    assert(toHex(bytes) === data[kind][index], `${kind}[${index}] came back as other bytes`)
  }

const codecRow = (name, direction, kind, options) => ({
  name,
  parts: ['load', 'codecs'],
  measure: 'passes',
  rival: 'subsquid',
  task(adapter, data) {
    const codec = adapter[kind](adapter.load(data.metadata, options))
    const check = roundTripCheck(codec, data, kind)
    const encoded = data[kind].map((hex) => adapter.toInput?.(fromHex(hex)) ?? fromHex(hex))
    const inputs = direction === 'decode' ? encoded : encoded.map((bytes) => codec.decode(bytes))
    return {
      inputs: () => inputs,
      run: codec[direction],
      check: (output, input, index) =>
        direction === 'decode' ? check(output, index) : check(input, index, output),
    }
  },
})

export const codecRows = [
  codecRow('Decode account records', 'decode', 'accounts'),
  codecRow('Decode events, compile: false', 'decode', 'events', { compile: false }),
  codecRow('Encode events', 'encode', 'events'),
  codecRow('Encode extrinsics', 'encode', 'extrinsics'),
  codecRow('Encode account records', 'encode', 'accounts'),
]
