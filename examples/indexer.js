// An indexer that spreads blocks over worker threads. Each worker loads the runtime once, which takes a
// few milliseconds, and sends back only the rows that it made: copying whole decoded blocks between
// threads would cost more than decoding them.
import { once } from 'node:events'
import { availableParallelism } from 'node:os'
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads'
import { loadRuntime } from 'subscale'

function transfersOf(runtime, { number, events }) {
  return runtime.events
    .decode(events)
    .filter(({ event }) => event.type === 'Balances' && event.value.type === 'Transfer')
    .map(({ event }) => ({ block: number, ...event.value.value }))
}

if (!isMainThread && workerData?.metadata) {
  const runtime = loadRuntime(workerData.metadata)
  parentPort.on('message', (blocks) =>
    parentPort.postMessage(blocks.flatMap((block) => transfersOf(runtime, block))),
  )
}

/** The transfers in `blocks`, each `{ number, events }` with the bytes of `System.Events`, in block order. */
export async function indexTransfers(
  metadata,
  blocks,
  { threads = availableParallelism(), batchSize = 100 } = {},
) {
  const batches = []
  let next = 0
  const work = async (worker) => {
    // Each worker takes the next batch when it is free, so a heavy block holds up no other.
    while (next * batchSize < blocks.length) {
      const batch = next++
      worker.postMessage(blocks.slice(batch * batchSize, (batch + 1) * batchSize))
      const [rows] = await once(worker, 'message')
      batches[batch] = rows
    }
  }
  const workers = Array.from(
    { length: threads },
    () => new Worker(new URL(import.meta.url), { workerData: { metadata } }),
  )
  try {
    await Promise.all(workers.map(work))
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()))
  }
  return batches.flat()
}
