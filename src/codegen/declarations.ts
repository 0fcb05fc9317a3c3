import { checkKeys } from '../core/checks'
import { expected, tolerating } from '../core/errors'
import { extensionSets, extensionsOf, extensionsShape, partShape } from '../extrinsic/layout'
import { STORAGE_HASHERS } from '../hash/hashers'
import {
  describeRuntime,
  type ItemDescription,
  type MethodDescription,
  type StorageDescription,
} from '../metadata/describe'
import { type AnyRuntime, contextOf } from '../metadata/runtime'
import type { RuntimeMethod } from '../metadata/runtime-api'
import type { Shape } from '../scale/shape'
import { pascalCase } from './naming'
import { PRELUDE, Speller } from './speller'
import { block, comment, literal, propertyName } from './syntax'

const OLD_TYPESCRIPT = '// @ts-ignore Before TypeScript 5.7 the type takes no argument.\n'
const BROKEN: Shape = { kind: 'enum', variants: [] }

/** One declaration file for a chain. Its type `name`, the spec name unless told, is for `loadRuntime<…>`. */
export function generateTypes(runtime: AnyRuntime, options: { name?: string } = {}): string {
  checkKeys(options as unknown, ['name'], 'option', 'invalid-argument')
  const context = contextOf(runtime)
  const title = tolerating('Chain', () => `${runtime.specName} ${runtime.specVersion}`)
  const usual = pascalCase(tolerating('Chain', () => runtime.specName))
  const isFree = (name: string): boolean =>
    !(name in PRELUDE) && !/^(Uint8Array|Readonly(Map|Set))$/.test(name)
  const { name: chainName = isFree(usual) ? usual : `${usual}Chain` } = options
  if (!/^[A-Z]\w*$/.test(chainName) || !isFree(chainName))
    expected('a free type name that starts with a capital', chainName, 'invalid-argument')

  const { pallets, apis } = describeRuntime(runtime)
  const speller = new Speller(context, chainName)
  const typeOf = (id: number): Shape => context.registry.shape(id)
  const pair = (get: () => { shape: Shape }): string[] => {
    const shape = tolerating(BROKEN, () => get().shape)
    return [`value: ${speller.spell(shape, 'value')}`, `input: ${speller.spell(shape, 'input')}`]
  }
  const methodOf = (get: () => RuntimeMethod): string =>
    block([`args: ${block(pair(() => get().args))}`, `result: ${block(pair(() => get().result))}`])

  // Where the metadata hides a part, an option of `loadRuntime` supplies it, so it may be anything.
  const valueType = (get: () => Shape): string => tolerating('any', () => speller.spell(get(), 'value'))
  const extensionsType = (version: number): string =>
    valueType(() => extensionsShape(extensionsOf(context, version), 'value'))

  function storageOf(pallet: string, { name, keys, hasDefault }: StorageDescription): string {
    const [value, input] = pair(() => runtime.storage(pallet, name).value)
    const decoded = keys.map(({ hasher, type }) =>
      STORAGE_HASHERS[hasher].keepsKey ? speller.spell(typeOf(type.id), 'value') : '{ hash: Hex }',
    )
    return block([
      `keys: [${keys.map(({ type }) => speller.spell(typeOf(type.id), 'input')).join(', ')}]`,
      `decodedKeys: [${decoded.join(', ')}]`,
      value,
      input,
      `${value.replace('value', 'result')}${hasDefault ? '' : ' | undefined'}`,
    ])
  }

  function section<G extends ItemDescription, I extends ItemDescription>(
    key: string,
    groups: G[],
    itemsOf: (group: G) => I[],
    spell: (group: string, item: I) => string,
  ): string {
    // Lookups find the first of two items with one name.
    const members = <T extends ItemDescription>(items: T[], type: (item: T) => string): string =>
      block(
        items
          .filter((item, i) => items.findIndex(({ name }) => name === item.name) === i)
          .map((item) => `${comment(item)}${propertyName(item.name)}: ${type(item)}`),
      )
    return `${key}: ${members(
      groups.filter((group) => itemsOf(group).length),
      (group) => members(itemsOf(group), (item) => spell(group.name, item)),
    )}`
  }

  const chain = block([
    `call: ${block(pair(() => runtime.calls))}`,
    `events: ${block(pair(() => runtime.events))}`,
    `extrinsic: ${block([
      `address: ${valueType(() => partShape(context, 'address'))}`,
      `signature: ${valueType(() => partShape(context, 'signature'))}`,
      `extensions: ${extensionsType(0)}`,
      `generalExtensions: ${tolerating('any', () => [...extensionSets(context).keys()].map(extensionsType).join(' | ') || 'never')}`,
    ])}`,
    section(
      'calls',
      pallets,
      (pallet) => pallet.calls,
      (pallet, { name }) => block(pair(() => runtime.call(pallet, name))),
    ),
    section('storage', pallets, (pallet) => pallet.storage, storageOf),
    section(
      'constants',
      pallets,
      (pallet) => pallet.constants,
      (_, { type }) => speller.spell(typeOf(type.id), 'value'),
    ),
    section(
      'apis',
      apis,
      (api) => api.methods,
      (api, { name }: MethodDescription) => methodOf(() => runtime.api(api, name)),
    ),
    section(
      'views',
      pallets,
      (pallet) => pallet.viewFunctions,
      (pallet, { name }) => methodOf(() => runtime.view(pallet, name)),
    ),
  ])
  return `${[
    `// Generated by subscale from the metadata of ${literal(title)}.`,
    Object.entries(PRELUDE)
      .map(([name, type]) => `${name === 'OfAnyBuffer' ? OLD_TYPESCRIPT : ''}export type ${name} = ${type}`)
      .join('\n'),
    `/** For \`loadRuntime<${chainName}>(metadata)\`. */\nexport type ${chainName} = ${chain}`,
    ...speller.aliases(),
  ]
    .join('\n\n')
    .replace(/(?<! ) +$/gm, '')}\n`
}
