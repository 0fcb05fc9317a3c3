import { GENERIC_PREFIX } from '../address/ss58'
import { fail } from '../core/errors'
import { once } from '../core/memo'
import { looksLikeCode } from '../executor/code-input'
import { describeRuntime, describeType, type Runtime, type RuntimeDescription } from '../index'
import { accountRules } from '../metadata/account-rules'
import type { Item } from '../metadata/items'
import { itemsOf } from '../metadata/items'
import { contextOf } from '../metadata/runtime'
import { loadSavedMetadata } from '../metadata/saved'
import { chainOfGenesis } from '../review/chain'
import type { Shape } from '../scale/index'
import { attempt } from './attempt'
import type { CodeFacts } from './jobs'
import { inWorker } from './worker'

export const KINDS: Record<Item['kind'], string> = {
  call: 'Calls',
  storage: 'Storage',
  event: 'Events',
  error: 'Errors',
  constant: 'Constants',
  view: 'View functions',
  api: 'Methods',
}

export interface Chain {
  runtime: Runtime
  title: string
  description: RuntimeDescription
  items: Item[]
  /** Only where the metadata came from a runtime's code. */
  code?: Pick<CodeFacts, 'hash' | 'version'>
  /** For a digest or a proof: the code's v15, or else the metadata as given. Throws for code that has no v15. */
  hashedRuntime(): Runtime
}

/** The page's policy forbids generated code, and reports even an attempt. */
export const openMetadata = (bytes: Uint8Array): Runtime => loadSavedMetadata(bytes, { compile: false })

export const hashedRuntimeOf = (v15: CodeFacts['v15']): Chain['hashedRuntime'] =>
  once(() => (v15.value ? openMetadata(v15.value) : fail('unsupported', v15.error)))

function chainOf(runtime: Runtime): Chain {
  const description = describeRuntime(runtime)
  return {
    runtime,
    title: `${runtime.specName} ${runtime.specVersion}`,
    description,
    items: itemsOf(description),
    hashedRuntime: () => runtime,
  }
}

/** Takes metadata, a runtime's code or a raw chain spec. */
export async function openChain(bytes: Uint8Array, signal: AbortSignal): Promise<Chain> {
  if (!looksLikeCode(bytes)) return chainOf(openMetadata(bytes))
  const { metadata, v15, ...code } = await inWorker('readCode', bytes, signal)
  return {
    ...chainOf(openMetadata(metadata)),
    code,
    hashedRuntime: hashedRuntimeOf(v15),
  }
}

export function typeNameOf(runtime: Runtime, shape: Shape): string {
  return shape.kind === 'lazy' && shape.id !== undefined
    ? (attempt(() => describeType(runtime, shape.id as number).name).value ?? 'unknown')
    : ''
}

export const hasShortAccounts = (chain?: Chain): boolean =>
  chain !== undefined && attempt(() => accountRules(chain.runtime).chain.length).value === 20

export const addressPrefixOf = (chain: Chain | undefined, genesisHash: string | undefined): number =>
  chainOfGenesis(genesisHash)?.prefixes[0] ??
  (chain ? contextOf(chain.runtime).addressPrefix() : GENERIC_PREFIX)
