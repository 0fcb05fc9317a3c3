import { formatRatio, formatTable } from '../format.js'
import { us } from '../libraries/index.js'
import { inThread, withRemotes } from '../measure/remote.js'
import { bestOfRounds } from '../measure/rounds.js'

const title = 'Worker threads'
const legend = 'Each worker has its own runtime and blocks, and keeps the decoded values to itself.'
const rounds = 7
const sampleMs = 150

async function passesPerSecond(workers) {
  const start = performance.now()
  const samples = await Promise.all(workers.map((worker) => worker.call('sample', sampleMs)))
  return samples.reduce((sum, { passes }) => sum + passes, 0) / ((performance.now() - start) / 1000)
}

const measureKind = (kind, data) =>
  withRemotes([inThread(title), inThread(title)], async (workers) => {
    await Promise.all(workers.map((worker) => worker.call('prepareCodec', us, 'decode', kind, data)))
    for (const worker of workers) await worker.call('warmUp')
    const [one, two] = await bestOfRounds(rounds, [workers.slice(0, 1), workers], passesPerSecond, Math.max)
    const throughput = (passes) => `${Math.round((passes * Buffer.concat(data[kind]).length) / 1e6)} MB/s`
    return [`Decode ${kind}`, throughput(one), throughput(two), formatRatio(two / one)]
  })

export async function threads(data, { libraries, matches }) {
  if (!libraries.includes(us) || !matches(title)) return undefined
  const lines = [await measureKind('events', data), await measureKind('extrinsics', data)]
  return `## ${title}\n\n${formatTable(['Work', 'One worker', 'Two workers', 'Gain'], lines)}\n\n${legend}`
}
