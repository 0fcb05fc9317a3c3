// One item of a runtime, as the command shows it.

import type { TypeReference } from '../metadata/describe'
import type { Item } from '../metadata/items'
import { docLines, resultLabel } from '../metadata/items'
import type { Runtime } from '../metadata/runtime'
import { toJson } from '../scale/json'
import { exampleOf } from './example'
import { heading, type Line, table } from './output'
import { indented, valueLines } from './render'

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
  if (type) rows.push([resultLabel(item), spell(type)])
  const lines: Line[] = [heading(`${kind} ${group}.${name}${index === undefined ? '' : `, index ${index}`}`)]
  if (deprecated)
    lines.push(`Deprecated${deprecated.since ? ` since ${deprecated.since}` : ''}. ${deprecated.note ?? ''}`)
  lines.push(...docLines(docs))
  if (rows.length) lines.push('', ...table(rows, '  '))
  if (kind === 'constant' && type)
    lines.push(
      '',
      'Value:',
      ...indented(valueLines(runtime.type(type.id), runtime.constant(group, name), runtime)),
    )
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
