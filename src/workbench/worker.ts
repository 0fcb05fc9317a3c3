// Nothing can stop a runtime's endless loop but the end of its thread, so each job gets a worker of its own.

import type { Attempt } from './attempt'
import type { Jobs } from './jobs'

const SECONDS = 20

let scriptUrl: string

/** The worker runs the page's own script, so that the file holds the library once. */
export function setWorkerScript(text: string): void {
  scriptUrl = URL.createObjectURL(new Blob([text], { type: 'text/javascript' }))
}

export async function inWorker<Job extends keyof Jobs>(
  job: Job,
  input: Parameters<Jobs[Job]>[0],
  signal: AbortSignal,
): Promise<Awaited<ReturnType<Jobs[Job]>>> {
  signal.throwIfAborted()
  const worker = new Worker(scriptUrl)
  let timer: ReturnType<typeof setTimeout> | undefined
  try {
    const { value, error } = await new Promise<Attempt<unknown>>((resolve) => {
      const stop = (error: string) => (): void => resolve({ error })
      timer = setTimeout(stop(`The runtime ran for ${SECONDS} s, and was stopped`), SECONDS * 1000)
      signal.addEventListener('abort', stop('The runtime was stopped'))
      worker.onerror = worker.onmessageerror = stop('The browser could not run the runtime in a worker')
      worker.onmessage = ({ data }) => resolve(data)
      worker.postMessage({ job, input })
    })
    if (error !== undefined) throw new Error(error)
    return value as Awaited<ReturnType<Jobs[Job]>>
  } finally {
    clearTimeout(timer)
    worker.terminate()
  }
}
