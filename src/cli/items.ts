// Calls, storage entries and the rest in one form, for listing and showing.
import type {
  FieldDescription,
  ItemDescription,
  MethodDescription,
  RuntimeDescription,
  TypeReference,
} from '../metadata/describe'
import type { Runtime } from '../metadata/runtime'
import { toJson } from '../scale/json'
import { exampleOf } from './example'
import { heading, type Line, table } from './output'
import { indented, valueLines } from './render'

export interface Item extends ItemDescription {
  kind: 'call' | 'storage' | 'event' | 'error' | 'constant' | 'view' | 'api'
  /** The pallet or the runtime API. */
  group: string
  index?: number
  /** Arguments, fields or keys. */
  fields: FieldDescription[]
  /** What it gives. */
  type?: TypeReference
}

export function itemsOf({ pallets, apis }: RuntimeDescription): Item[] {
  const method = ({ inputs, output, ...rest }: MethodDescription): Omit<Item, 'kind' | 'group'> => ({
    ...rest,
    fields: inputs,
    type: output,
  })
  const label = (kind: Item['kind'], group: string, items: Omit<Item, 'kind' | 'group'>[]): Item[] =>
    items.map((item) => ({ kind, group, ...item }))
  return [
    ...pallets.flatMap(({ name, calls, storage, events, errors, constants, viewFunctions }) => [
      ...label('call', name, calls),
      ...label(
        'storage',
        name,
        storage.map(({ keys, value, ...rest }) => ({
          ...rest,
          type: value,
          fields: keys.map(({ hasher, type }) => ({ name: hasher, type, docs: [] })),
        })),
      ),
      ...label('event', name, events),
      ...label('error', name, errors),
      ...label(
        'constant',
        name,
        constants.map((constant) => ({ ...constant, fields: [] })),
      ),
      ...label('view', name, viewFunctions.map(method)),
    ]),
    ...apis.flatMap((api) => label('api', api.name, api.methods.map(method))),
  ]
}

export const docLines = (docs: readonly string[]): string[] =>
  docs.flatMap((line) => line.replace(/^ /, '').split('\n'))

export function summaryOf(docs: readonly string[]): string {
  const sentence = docs
    .join(' ')
    .replace(/\s+/g, ' ')
    .trim()
    .split(/(?<=\.) /)[0]
  return sentence.length > 70 ? `${sentence.slice(0, 69)}…` : sentence
}

function exampleArguments(runtime: Runtime, { kind, group, name, fields }: Item): unknown[] | undefined {
  if (kind === 'storage') return fields.map((field) => exampleOf(runtime.type(field.type.id).shape))
  if (kind === 'call') return fields.length ? [exampleOf(runtime.call(group, name).shape)] : []
  return undefined
}

export function itemJson(runtime: Runtime, item: Item): object {
  const { kind, group, name, type } = item
  const example = exampleArguments(runtime, item)
  const value =
    kind === 'constant' && type ? toJson(runtime.type(type.id), runtime.constant(group, name)) : undefined
  return { ...item, value, example: kind === 'call' ? example?.[0] : example }
}

/** Names come from metadata, and the line is meant to be pasted into a shell. */
const quoted = (word: string): string => (/^[\w.]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)

export function itemLines(runtime: Runtime, item: Item): Line[] {
  const { kind, group, name, index, docs, deprecated, fields, type } = item
  const spell = (reference: TypeReference): string => `${reference.name} #${reference.id}`
  const rows = fields.map((field, i) => [field.name ?? i, spell(field.type)])
  if (type) rows.push([kind === 'storage' || kind === 'constant' ? 'value' : 'result', spell(type)])
  const lines: Line[] = [heading(`${kind} ${group}.${name}${index === undefined ? '' : `, index ${index}`}`)]
  if (deprecated)
    lines.push(`Deprecated${deprecated.since ? ` since ${deprecated.since}` : ''}. ${deprecated.note ?? ''}`)
  lines.push(...docLines(docs))
  if (rows.length) lines.push('', ...table(rows, '  '))
  if (kind === 'constant' && type)
    lines.push('', 'Value:', ...indented(valueLines(runtime.type(type.id), runtime.constant(group, name))))
  const example = exampleArguments(runtime, item)
  if (example && !example.includes(undefined)) {
    const words = [`${group}.${name}`, ...example.map((argument) => JSON.stringify(argument))]
    lines.push(
      '',
      'Example, with zeros to replace:',
      `  subscale encode ${kind === 'call' ? 'call' : 'key'} ${words.map(quoted).join(' ')}`,
    )
  }
  return lines
}
