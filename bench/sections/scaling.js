import { compact } from '@polkadot-api/substrate-bindings'
import { concat } from '../bytes.js'
import { formatSize, formatTable, formatTime } from '../format.js'
import { us } from '../libraries/index.js'
import { inProcess, withRemotes } from '../measure/remote.js'
import { bestTimes } from '../measure/time.js'

const title = 'Scaling'
const legend = 'One events value, with its records repeated. Memory is what the result keeps alive.'
const factors = [1, 10, 100, 1000]
const backEnds = { compiled: undefined, 'compile: false': { compile: false } }

/** The data with a single events value: the first one, `factor` times as long. */
function enlarge(data, factor) {
  const [usual] = data.events
  const count = compact.dec(usual)
  const records = usual.subarray(compact.enc(count).length)
  return {
    metadata: data.metadata,
    events: [concat([compact.enc(count * factor), ...Array(factor).fill(records)])],
    expected: { events: [Array(factor).fill(data.expected.events[0]).flat()] },
  }
}

const measureSize = (data, options, copies) =>
  withRemotes([inProcess(title), inProcess(title)], async ([decoder, encoder]) => {
    await Promise.all([
      decoder.call('prepareCodec', us, 'decode', 'events', data, options),
      encoder.call('prepareCodec', us, 'encode', 'events', data, options),
    ])
    const [decodeTime, encodeTime] = await bestTimes([decoder, encoder], 'perPass')
    const memory = async (remote) => formatSize(await remote.call('heapOfResult', copies))
    return [formatTime(decodeTime), await memory(decoder), formatTime(encodeTime), await memory(encoder)]
  })

export async function scaling(data, { libraries, matches }) {
  if (!libraries.includes(us) || !matches(title)) return undefined
  const lines = []
  for (const [backEnd, options] of Object.entries(backEnds)) {
    for (const factor of factors) {
      const enlarged = enlarge(data, factor)
      const figures = await measureSize(enlarged, options, Math.ceil(500 / factor))
      lines.push([backEnd, `${factor}x`, formatSize(enlarged.events[0].length), ...figures])
    }
  }
  const header = ['Back end', 'Scale', 'Input', 'Decode', 'Decode memory', 'Encode', 'Encode memory']
  return `## ${title}\n\n${formatTable(header, lines)}\n\n${legend}`
}
