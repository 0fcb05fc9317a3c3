// An indexer that spreads blocks over worker threads and writes JSON Lines, a line for each block. Workers send
// back text: copying decoded blocks between threads would cost more than decoding them.
import { readFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { pipeline } from 'node:stream/promises'
import { Piscina } from 'piscina'
import { decodeBlock, decodedToJson, loadRuntime, nestedCalls } from 'subscale'

/** The pure function: a block's bytes in, its line out. Put your own rows here. */
export function lineOf(runtime, block) {
  const decoded = decodeBlock(runtime, block, { keepUndecodable: true })
  const extrinsics = decoded.extrinsics.map((extrinsic) => ({
    ...extrinsic,
    calls: nestedCalls(runtime, extrinsic).map(({ call, ...rest }) => ({
      name: `${call.type}.${call.value.type}`,
      ...rest,
    })),
  }))
  return `${JSON.stringify(decodedToJson({ specVersion: runtime.specVersion, ...decoded, extrinsics }))}\n`
}

let loaded

/** A worker's job. It names its metadata, so any worker can take any job, and loads it only when it changes. */
export default function runJob({ metadataFile, blocks }) {
  if (loaded?.metadataFile !== metadataFile)
    loaded = { metadataFile, runtime: loadRuntime(readFileSync(metadataFile)) }
  return blocks.map((block) => lineOf(loaded.runtime, block)).join('')
}

/**
 * A block runs under the runtime of its parent's state. A node reports the new version at an upgrade's own block,
 * whose extrinsics and events are still the old runtime's, so each block takes the version of the one before.
 */
async function* jobsOf(blocks, { parentSpecVersion, metadataFileOf, batchSize = 100 }) {
  let current = parentSpecVersion
  let batch = []
  for await (const { specVersion, ...block } of blocks) {
    batch.push(block)
    if (batch.length < batchSize && specVersion === current) continue
    yield { metadataFile: await metadataFileOf(current), blocks: batch }
    current = specVersion
    batch = []
  }
  if (batch.length) yield { metadataFile: await metadataFileOf(current), blocks: batch }
}

/**
 * Writes consecutive `blocks` to the stream `output`, in order. Each is a node's `{ header, extrinsics }` with its
 * `events`, and the `specVersion` that `state_getRuntimeVersion` gives at its hash. `parentSpecVersion` is that of
 * the first one's parent, and `metadataFileOf(specVersion)` gives the path of a version's metadata.
 */
export async function indexBlocks(blocks, output, { threads = availableParallelism(), ...options }) {
  const pool = new Piscina({ filename: import.meta.url, minThreads: threads, maxThreads: threads })
  async function* results() {
    const running = []
    for await (const job of jobsOf(blocks, options)) {
      const result = pool.run(job)
      // A failure is thrown when its turn comes, so that the output has no gap.
      result.catch(() => {})
      // Reading waits for writing, which bounds the memory.
      if (running.push(result) > 2 * threads) yield await running.shift()
    }
    for (const result of running) yield await result
  }
  try {
    await pipeline(results, output)
  } finally {
    await pool.destroy()
  }
}
