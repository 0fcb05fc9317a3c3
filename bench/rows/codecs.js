import assert from 'node:assert/strict'
import { ownCopy } from '../bytes.js'

// Libraries differ in the case of names and in the classes of numbers.
const comparable = (facts) => String(facts).toLowerCase().replaceAll('_', '')

/** A decoded value is right if it shows the expected facts and encodes to the bytes it came from. */
export function codecTask(direction, kind, adapter, data, options) {
  const codec = adapter[kind](adapter.load(ownCopy(data.metadata), options))
  const encoded = data[kind].map(adapter.toInput ?? ownCopy)
  const inputs = direction === 'decode' ? encoded : encoded.map((bytes) => codec.decode(bytes))
  return {
    inputs: () => inputs,
    run: codec[direction],
    // The engine takes this long to optimise a codec of hundreds of types.
    warmUpMs: 2500,
    check(output, input) {
      const index = inputs.indexOf(input)
      const [value, bytes] = direction === 'decode' ? [output, codec.encode(output)] : [input, output]
      assert.equal(comparable(codec.facts(value)), comparable(data.expected[kind][index]))
      assert(Buffer.compare(bytes, data[kind][index]) === 0, `${kind}[${index}] came back as other bytes`)
    },
  }
}

const codecRow = (name, target, direction, kind, options) => ({
  name,
  parts: ['load', 'codecs'],
  measure: 'timePerPass',
  rival: 'subsquid',
  target,
  task: (adapter, data) => codecTask(direction, kind, adapter, data, options),
})

export const codecRows = [
  codecRow('Decode events', 2.5, 'decode', 'events'),
  codecRow('Decode extrinsics', 3, 'decode', 'extrinsics'),
  codecRow('Decode account records', 3, 'decode', 'accounts'),
  codecRow('Encode events', 2.5, 'encode', 'events'),
  codecRow('Encode extrinsics', 2.5, 'encode', 'extrinsics'),
  codecRow('Encode account records', 2.5, 'encode', 'accounts'),
  codecRow('Decode events, compile: false', 1, 'decode', 'events', { compile: false }),
]
