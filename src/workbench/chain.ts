import { describeRuntime, describeType, type Runtime, type RuntimeDescription } from '../index'
import type { Item } from '../metadata/items'
import { itemsOf } from '../metadata/items'
import { loadSavedMetadata } from '../metadata/saved'
import type { Shape } from '../scale/index'
import { attempt } from './attempt'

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
}

export function openChain(metadata: Uint8Array): Chain {
  // The page's policy forbids generated code, and reports even an attempt.
  const runtime = loadSavedMetadata(metadata, { compile: false })
  const description = describeRuntime(runtime)
  return {
    runtime,
    title: `${runtime.specName} ${runtime.specVersion}`,
    description,
    items: itemsOf(description),
  }
}

export function typeNameOf(runtime: Runtime, shape: Shape): string {
  return shape.kind === 'lazy' && shape.id !== undefined
    ? (attempt(() => describeType(runtime, shape.id as number).name).value ?? 'unknown')
    : ''
}
