import { useLayoutEffect, useMemo, useState } from 'preact/hooks'
import { type Attempt, settled } from './attempt'

/** What `start` gave for these very inputs, or `undefined` until then. New inputs abort it, and void its result at once. */
export function useTask<T>(
  start: (signal: AbortSignal) => Promise<T>,
  inputs: readonly unknown[],
): Attempt<T> | undefined {
  const run = useMemo(() => new AbortController(), inputs)
  const [done, setDone] = useState<{ run: AbortController; result: Attempt<T> }>()
  useLayoutEffect(() => {
    settled(start(run.signal)).then((result) => run.signal.aborted || setDone({ run, result }))
    return () => run.abort()
  }, [run])
  return done?.run === run ? done.result : undefined
}
