import type { Command } from 'commander'
import { summary } from '../../codegen/shape-diff'
import { unknownName } from '../../core/checks'
import { describeRuntime, describeType, type RuntimeDescription } from '../../metadata/describe'
import type { Item } from '../../metadata/items'
import { docLines, itemsOf } from '../../metadata/items'
import type { Runtime } from '../../metadata/runtime'
import { matching, simplify } from '../../metadata/spelling'
import { resolveShape, type Shape } from '../../scale/shape'
import { sourceOf } from '../code'
import { action, type CommonOptions, define, runtimeOf } from '../command'
import { exampleOf } from '../example'
import { misuse, refuse } from '../failure'
import { itemJson, itemLines, summaryOf } from '../items'
import { findType } from '../lookup'
import { heading, type Line, report, table } from '../output'

function showChain(options: CommonOptions, runtime: Runtime, description: RuntimeDescription): void {
  const { specName, specVersion, transactionVersion, metadataVersion, ss58Prefix } = runtime
  const pallets = description.pallets.map(({ index, name, calls, storage, events, errors, constants }) => ({
    index,
    name,
    calls: calls.length,
    storage: storage.length,
    events: events.length,
    errors: errors.length,
    constants: constants.length,
  }))
  const extensions = description.extensions.map(({ identifier }) => identifier)
  const apis = description.apis.map(({ name }) => name)
  const { problems } = description
  const codeHash = sourceOf(options.metadata).code?.hash
  report(
    options,
    () => ({
      specName,
      specVersion,
      transactionVersion,
      metadataVersion,
      ss58Prefix,
      codeHash,
      extensions,
      pallets,
      apis,
      problems,
    }),
    () => [
      heading(`${specName} ${specVersion}`),
      `Transaction version ${transactionVersion}, metadata v${metadataVersion}, SS58 prefix ${ss58Prefix}`,
      ...(codeHash ? [`Code hash ${codeHash}`] : []),
      '',
      ...table([
        ['Index', 'Pallet', 'Calls', 'Storage', 'Events', 'Errors', 'Constants'],
        ...pallets.map(Object.values),
      ]),
      ...Object.entries({ Extensions: extensions, 'Runtime APIs': apis, Problems: problems }).flatMap(
        ([title, names]) => (names.length ? ['', heading(title), ...names.map((name) => `  ${name}`)] : []),
      ),
    ],
  )
}

function showList(
  options: CommonOptions,
  title: Line[],
  items: readonly Item[],
  nameOf: (item: Item) => string,
): void {
  report(
    options,
    () => items.map(({ kind, group, name, docs }) => ({ kind, group, name, docs })),
    () => [...title, ...table(items.map((item) => [item.kind, nameOf(item), summaryOf(item.docs)]))],
  )
}

function showType(options: CommonOptions, runtime: Runtime, name: string): void {
  const type = describeType(runtime, findType(runtime, name))
  const shape = resolveShape(runtime.type(type.id).shape)
  const spell = (member: Shape | undefined): string => {
    if (member?.kind === 'lazy' && member.id !== undefined)
      return `${describeType(runtime, member.id).name} #${member.id}`
    if (member?.kind === 'struct')
      return `{ ${member.fields.map((field) => `${field.name}: ${spell(field.shape)}`).join(', ')} }`
    return member?.kind === 'tuple' ? `(${member.items.map(spell).join(', ')})` : (member?.kind ?? '')
  }
  const rows =
    shape.kind === 'enum'
      ? shape.variants.map((variant) => [variant.index, variant.name, spell(variant.shape)])
      : shape.kind === 'struct'
        ? shape.fields.map((field) => [field.name, spell(field.shape)])
        : [
            [
              'item' in shape
                ? `A list of ${spell(shape.item)}`
                : shape.kind === 'option'
                  ? `null, or ${spell(shape.some)}`
                  : shape.kind === 'tuple'
                    ? spell(shape)
                    : summary(shape),
            ],
          ]
  const example = exampleOf(shape)
  report(
    options,
    () => ({ ...type, members: rows, example }),
    () => [
      heading(`${type.name} #${type.id}  ${type.path}`),
      ...docLines(type.docs),
      '',
      ...table(rows, '  '),
      '',
      `Example: ${JSON.stringify(example) ?? 'none'}`,
    ],
  )
}

function inspect(options: CommonOptions & { search?: string; type?: string }, name?: string): void {
  const runtime = runtimeOf(options)
  if (options.type !== undefined) {
    if (name !== undefined || options.search !== undefined) misuse('--type goes without a name or --search')
    showType(options, runtime, options.type)
    return
  }
  const description = describeRuntime(runtime)
  let items = itemsOf(description)
  const [groupName, itemName] = name?.split(/\.|::/) ?? []
  const groups = [...description.pallets, ...description.apis]
  const [group] = groupName === undefined ? [] : matching(groups, groupName)
  if (groupName !== undefined) {
    if (!group)
      unknownName(
        'not-found',
        'pallet or API',
        groupName,
        groups.map((each) => each.name),
      )
    items = items.filter((item) => item.group === group.name)
  }
  if (options.search !== undefined) {
    const wanted = simplify(options.search)
    const found = items.filter((item) => simplify(`${item.group}.${item.name}`).includes(wanted))
    if (!found.length) refuse(`No name holds "${options.search}"`)
    showList(options, [], found, (item) => `${item.group}.${item.name}`)
  } else if (!group) showChain(options, runtime, description)
  else if (itemName === undefined)
    showList(options, [heading(group.name), ...docLines(group.docs), ''], items, (item) => item.name)
  else {
    const found = matching(items, itemName)
    if (!found.length)
      unknownName(
        'not-found',
        `${group.name} item`,
        itemName,
        items.map((item) => item.name),
      )
    report(
      options,
      () => found.map((item) => itemJson(runtime, item)),
      () => found.flatMap((item) => ['', ...itemLines(runtime, item)]).slice(1),
    )
  }
}

export function addInspect(program: Command): void {
  define(
    program,
    'inspect [name]',
    'show the chain, a pallet or one item',
    'inspect --metadata polkadot.scale',
    'inspect Balances.transfer_keep_alive',
    'inspect --search transfer',
  )
    .option('--search <text>', 'list the items whose name holds this text')
    .option('--type <type>', 'show one type, by id, name or path')
    .action(action(inspect))
}
