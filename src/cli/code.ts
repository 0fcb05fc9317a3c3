import { fail } from '../core/errors'
import type { Code } from '../executor/code'
import { looksLikeCode } from '../executor/code-input'
import type { Guard } from '../executor/machine'
import { loadRuntime } from '../metadata/runtime'
import { loadSavedMetadata } from '../metadata/saved'
import { about, misuse } from './failure'
import { nameOf, readBytes } from './files'

// A runtime's code, wherever the command takes metadata.

import { runInNewContext } from 'node:vm'
import { once } from '../core/memo'
import { readCodeNow } from '../executor/code'
import type { Runtime } from '../metadata/runtime'

const DEFAULT_SECONDS = 20

/** Stops code that never ends. A block's work takes two seconds at most. */
export const guard: Guard = (step) => {
  const seconds = Number(process.env.SUBSCALE_TIMEOUT || DEFAULT_SECONDS)
  if (!(seconds >= 0.001 && seconds <= 86400)) misuse('SUBSCALE_TIMEOUT takes a number of seconds')
  try {
    return runInNewContext('step()', { step }, { timeout: Math.ceil(seconds * 1000) })
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error
    return fail(
      'limit-exceeded',
      `The runtime ran for ${seconds} s, and was stopped. SUBSCALE_TIMEOUT gives it longer`,
    )
  }
}

/** A file of metadata or of code. */
export interface Source {
  /** Of the newest metadata. */
  runtime(): Runtime
  /** Of the version that runtimes hash, where the file offers a choice. */
  hashedRuntime(): Runtime
  code?: Pick<Code, 'hash' | 'version'>
  bytes: Uint8Array
}

const sources = new Map<string, Source>()

function openSource(path: string): Source {
  const bytes = readBytes(path)
  const reading = <T>(step: () => T): (() => T) => once(() => about(nameOf(path), step))
  if (!looksLikeCode(bytes)) {
    const runtime = reading(() => loadSavedMetadata(bytes))
    return { runtime, hashedRuntime: runtime, bytes }
  }
  const code = reading(() => readCodeNow(bytes, guard))()
  return {
    runtime: reading(() => loadRuntime(code.metadata())),
    hashedRuntime: reading(() => loadRuntime(code.metadata(15))),
    code,
    bytes,
  }
}

/** Each file is read once, since standard input can be read no more often. */
export function sourceOf(path: string | undefined): Source {
  if (!path) misuse("This needs the chain's metadata: give --metadata FILE, or set SUBSCALE_METADATA")
  const source = sources.get(path) ?? openSource(path)
  sources.set(path, source)
  return source
}
