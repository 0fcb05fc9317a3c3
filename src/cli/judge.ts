// `--runtime`: the chain's own decoder as the judge of call vectors.
import { toBytes } from '../core/hex'
import { loadCode, loadedOf } from '../executor/code'
import { stateOf } from '../executor/state'
import { contextOf, loadRuntime, type Runtime } from '../metadata/runtime'
import type { Disagreement } from '../vectors/check'
import type { Vector } from '../vectors/format'
import { judgeOf } from '../vectors/judge'
import { guard } from './code'
import { type CommonOptions, runtimeOf } from './command'
import { about, refuse } from './failure'
import { nameOf, readBytes } from './files'

export interface Judged {
  runtime: Runtime
  /** The call vectors that the runtime does not take, and why. */
  refusals(vectors: readonly (Vector | undefined)[]): Disagreement[]
}

/** All that decides a call's bytes. Constants are left out: they may read storage, so a node's can differ. */
function identityOf(runtime: Runtime): string {
  const { index } = contextOf(runtime)
  const types = index.typeStarts.map((_, id) => index.type(id))
  const pallets = index.allPallets().map(({ name, index, calls }) => [name, index, calls?.type])
  return JSON.stringify([types, pallets], (key, value) => (key === 'docs' ? undefined : value))
}

export async function openJudge(path: string, options: CommonOptions): Promise<Judged> {
  const subject = nameOf(path)
  const bytes = readBytes(path)
  const named = <T>(step: Promise<T>): Promise<T> =>
    step.catch((error) =>
      about(subject, () => {
        throw error
      }),
    )
  const code = await named(loadCode(bytes, { guard }))
  const given = options.metadata ? runtimeOf(options) : undefined
  const mismatch = (): never =>
    refuse(
      `The metadata is not that of ${subject} (${code.version.specName} ${code.version.specVersion}). Leave out --metadata and SUBSCALE_METADATA to use the runtime's own`,
    )
  if (given && (given.specName !== code.version.specName || given.specVersion !== code.version.specVersion))
    mismatch()
  const own = await named(code.metadata(given?.metadataVersion))
  const runtime = about(subject, () => loadRuntime(own))
  if (given && identityOf(given) !== identityOf(runtime)) mismatch()
  const { machine } = loadedOf(code)
  const state = stateOf(new Map())
  const judge = about(subject, () =>
    judgeOf({ exports: machine.exports, run: (name, args) => machine.callNow({ name, args, state }) }),
  )
  return {
    runtime: given ?? runtime,
    refusals: (vectors) =>
      vectors.flatMap((vector, index) => {
        if (vector?.kind !== 'call') return []
        const message = about(`vectors[${index}]`, () => judge(toBytes(vector.hex)))
        return message ? { index, message } : []
      }),
  }
}
