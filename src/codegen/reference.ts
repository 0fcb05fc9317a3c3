import { checkKeys } from '../core/checks'
import { expected, printable, tolerating } from '../core/errors'
import { escapeJson } from '../core/text'
import { findNamed } from '../metadata/context'
import {
  describeRuntime,
  type FieldDescription,
  type ItemDescription,
  type MethodDescription,
  type PalletDescription,
  type VariantDescription,
} from '../metadata/describe'
import type { AnyRuntime } from '../metadata/runtime'
import { toJson } from '../scale/json'

const MAX_VALUE_LENGTH = 100_000

const ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;' }

/** Text that Markdown and HTML both take as it is. An underscore inside a word means nothing to either. */
const text = (raw: string): string =>
  printable(raw)
    .replace(/[\\`*[\]|~#$!]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])/g, '\\$&')
    .replace(/[<>&]/g, (char) => ENTITIES[char])

/** Rust docs are Markdown. Of that, only bullets and harmless code spans stay markup. */
function prose(docs: readonly string[]): string {
  const lines = docs
    .flatMap((line) => line.split('\n'))
    .map((line) =>
      line
        .trim()
        .replace(/^\* /, '- ')
        .split(/(?<!`)(`[\w:.,()' +=/-]+`)(?!`)/)
        .map((part, i) => (i % 2 ? part : text(part)))
        .join('')
        .replace(/^[=-]+$/, '\\$&'),
    )
  return lines.join('\n').trim()
}

function table(header: string[], rows: string[][]): string {
  return rows.length
    ? [header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')
    : ''
}

function fieldTable(title: string, fields: readonly FieldDescription[]): string {
  const hasDocs = fields.some(({ docs }) => docs.length)
  return table(
    hasDocs ? [title, 'Type', 'Docs'] : [title, 'Type'],
    fields.map(({ name, type, docs }, i) => [
      text(name ?? String(i)),
      text(type.name),
      ...(hasDocs ? [text(docs.join(' ').trim())] : []),
    ]),
  )
}

function about({ docs, deprecated }: ItemDescription): string[] {
  const notice =
    deprecated &&
    `**Deprecated${deprecated.since ? ` since ${text(deprecated.since)}` : ''}.** ${text(deprecated.note ?? '')}`
  return [notice ?? '', prose(docs)]
}

function section<T extends ItemDescription>(
  title: string,
  items: readonly T[],
  facts: (item: T) => string[],
): string[] {
  return items.length
    ? [
        `### ${title}`,
        ...items.flatMap((item) => [`#### ${text(item.name)}`, ...facts(item), ...about(item)]),
      ]
    : []
}

const methodFacts = ({ inputs, output }: MethodDescription): string[] => [
  fieldTable('Argument', inputs),
  `Gives ${text(output.name)}.`,
]

function constantBlock(runtime: AnyRuntime, pallet: string, name: string, type: number): string {
  return tolerating('Its value does not decode.', () => {
    const value = toJson(runtime.type(type), runtime.constant(pallet, name))
    const flat = JSON.stringify(value)
    if (flat.length > MAX_VALUE_LENGTH) return 'Its value is too long to show.'
    const json = JSON.stringify(value, null, 2)
    return `\`\`\`json\n${escapeJson(json, /[^\n -~]|[`<]/g)}\n\`\`\``
  })
}

function palletPage(runtime: AnyRuntime, pallet: PalletDescription): string[] {
  const variantFacts =
    (title: string) =>
    ({ index, fields }: VariantDescription): string[] => [`Index ${index}.`, fieldTable(title, fields)]
  return [
    `## ${text(pallet.name)}`,
    `Pallet index ${pallet.index}.`,
    ...about(pallet),
    ...section('Calls', pallet.calls, variantFacts('Argument')),
    ...section('Storage', pallet.storage, ({ keys, value, hasDefault }) => [
      table(
        ['Key', 'Hasher'],
        keys.map(({ type, hasher }) => [text(type.name), hasher]),
      ),
      `Holds ${text(value.name)}${hasDefault ? ', with a default' : ', or nothing'}.`,
    ]),
    ...section('Events', pallet.events, variantFacts('Field')),
    ...section('Errors', pallet.errors, variantFacts('Field')),
    ...section('Constants', pallet.constants, ({ name, type }) => [
      `Of type ${text(type.name)}.`,
      constantBlock(runtime, pallet.name, name, type.id),
    ]),
    ...section('View functions', pallet.viewFunctions, methodFacts),
  ]
}

/** A Markdown manual of every pallet and runtime API, or of only `pallets`. */
export function generateReference(
  runtime: AnyRuntime,
  options: { pallets?: readonly string[] } = {},
): string {
  checkKeys(options as unknown, ['pallets'], 'option', 'invalid-argument')
  if (options.pallets !== undefined && !Array.isArray(options.pallets))
    expected('an array of pallet names', options.pallets, 'invalid-argument')
  const description = describeRuntime(runtime)
  const pallets =
    options.pallets?.map((name) => findNamed(description.pallets, 'pallet', name)) ?? description.pallets
  const link = (name: string): string =>
    /^\w+$/.test(name) ? `[${text(name)}](#${name.toLowerCase()})` : text(name)
  const blocks = [
    `# ${text(tolerating('Runtime', () => `${runtime.specName} ${runtime.specVersion}`))}`,
    ...description.problems.map((problem) => `Left out: ${text(problem)}`),
    table(
      ['Index', 'Pallet'],
      pallets.map(({ index, name }) => [String(index), link(name)]),
    ),
    ...pallets.flatMap((pallet) => palletPage(runtime, pallet)),
    ...(options.pallets ? [] : description.apis).flatMap((api) => [
      `## Runtime API ${text(api.name)}`,
      ...about(api),
      ...section('Methods', api.methods, methodFacts),
    ]),
  ]
  return `${blocks.filter(Boolean).join('\n\n')}\n`
}
