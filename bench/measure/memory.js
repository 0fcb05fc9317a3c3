import { setTimeout } from 'node:timers/promises'
import { ownCopy } from '../bytes.js'
import { codecTask } from '../rows/codecs.js'
import { check } from './sampler.js'

async function liveBytes() {
  // Buffers are freed some time after a collection, and caches may be emptied by timers.
  for (let round = 0; round < 3; round++) {
    await setTimeout(10)
    globalThis.gc()
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  return heapUsed + arrayBuffers
}

const keptAlive = []

async function bytesKeptBy(make) {
  const before = await liveBytes()
  keptAlive.push(make())
  return (await liveBytes()) - before
}

/** The metadata's bytes count against a library that holds on to them. */
export async function heapOfRuntime(adapter, data) {
  const bytes = await bytesKeptBy(() => {
    const runtime = adapter.load(ownCopy(data.metadata))
    const codec = adapter.events(runtime)
    for (const events of data.events) codec.decode((adapter.toInput ?? ownCopy)(events))
    return [runtime, codec]
  })
  check(codecTask('decode', 'events', adapter, data))
  return bytes
}

/** Averaged over some megabytes of results, as one small result is lost in the noise. */
export async function heapOfResult(task, copies) {
  const [input] = task.inputs()
  const kept = await bytesKeptBy(() => Array.from({ length: copies }, () => task.run(input)))
  return kept / copies
}
