import { describeRuntime, describeType, loadRuntime, type Runtime, type RuntimeDescription } from '../index'
import type { Shape } from '../scale/index'
import { attempt } from './attempt'

type Pallet = RuntimeDescription['pallets'][number]
type Field = Pallet['calls'][number]['fields'][number]

export const KINDS = {
  call: 'Calls',
  storage: 'Storage',
  event: 'Events',
  error: 'Errors',
  constant: 'Constants',
  view: 'View functions',
  api: 'Methods',
}

export interface Item extends Pick<Pallet, 'name' | 'docs' | 'deprecated'> {
  kind: keyof typeof KINDS
  /** The pallet or the runtime API. */
  group: string
  /** Its arguments, keys or fields, and what it gives. */
  fields: Field[]
}

export interface Chain {
  runtime: Runtime
  title: string
  description: RuntimeDescription
  items: Item[]
}

function itemsOf({ pallets, apis }: RuntimeDescription): Item[] {
  const named = (name: string, type: Field['type']): Field => ({ name, type, docs: [] })
  const methodFields = ({ inputs, output }: Pallet['viewFunctions'][number]): Field[] => [
    ...inputs,
    named('result', output),
  ]
  const list = <T extends Omit<Item, 'kind' | 'group' | 'fields'>>(
    kind: Item['kind'],
    group: string,
    items: T[],
    fieldsOf: (item: T) => Field[],
  ): Item[] =>
    items.map((item) => ({
      kind,
      group,
      name: item.name,
      docs: item.docs,
      deprecated: item.deprecated,
      fields: fieldsOf(item),
    }))
  return [
    ...pallets.flatMap(({ name, calls, storage, events, errors, constants, viewFunctions }) => [
      ...list('call', name, calls, ({ fields }) => fields),
      ...list('storage', name, storage, ({ keys, value }) => [
        ...keys.map(({ hasher, type }, i) => named(`key ${i + 1} (${hasher})`, type)),
        named('value', value),
      ]),
      ...list('event', name, events, ({ fields }) => fields),
      ...list('error', name, errors, ({ fields }) => fields),
      ...list('constant', name, constants, ({ type }) => [named('value', type)]),
      ...list('view', name, viewFunctions, methodFields),
    ]),
    ...apis.flatMap(({ name, methods }) => list('api', name, methods, methodFields)),
  ]
}

export function openChain(metadata: Uint8Array): Chain {
  // The page's policy forbids generated code, and reports even an attempt.
  const runtime = loadRuntime(metadata, { compile: false })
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
