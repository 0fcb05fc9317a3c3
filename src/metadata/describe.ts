import { tolerating } from '../core/errors'
import type { HasherName } from '../hash/hashers'
import type { Context } from './context'
import { refuseMetadata } from './input'
import { type AnyRuntime, contextOf } from './runtime'
import { keyPartsOf, valueTypeOf } from './storage'
import { typeName } from './type-names'
import type { Deprecation, MethodEntry, PalletEntry, PalletEnum, StorageItem } from './types'

/** A type: its id for `runtime.type`, and its name as Rust would spell it. */
export interface TypeReference {
  id: number
  name: string
}

export interface ItemDescription {
  name: string
  docs: string[]
  /** Present on a deprecated item. Only v16 marks them. */
  deprecated?: { note?: string; since?: string }
}

export interface FieldDescription {
  /** Absent for a field that has only a position. */
  name?: string
  type: TypeReference
  docs: string[]
}

/** A call, an event or an error. */
export interface VariantDescription extends ItemDescription {
  index: number
  fields: FieldDescription[]
}

export interface StorageDescription extends ItemDescription {
  keys: { hasher: HasherName; type: TypeReference }[]
  value: TypeReference
  /** Whether a missing value reads as a default. */
  hasDefault: boolean
}

export interface MethodDescription extends ItemDescription {
  inputs: FieldDescription[]
  output: TypeReference
}

export interface PalletDescription extends ItemDescription {
  index: number
  calls: VariantDescription[]
  storage: StorageDescription[]
  events: VariantDescription[]
  errors: VariantDescription[]
  constants: (ItemDescription & { type: TypeReference })[]
  viewFunctions: MethodDescription[]
}

/** All that a runtime offers, as `describeRuntime` gives it. */
export interface RuntimeDescription {
  pallets: PalletDescription[]
  apis: (ItemDescription & { version?: number; methods: MethodDescription[] })[]
  extensions: { identifier: string; value: TypeReference; implicit: TypeReference }[]
  /** Type ids run from 0 to below this. */
  typeCount: number
  /** What damaged metadata kept out of the lists above. */
  problems: string[]
}

function itemOf(item: { name: string; docs?: string[]; deprecation?: Deprecation }): ItemDescription {
  const { name, docs = [], deprecation } = item
  const described = { name, docs: [...docs] }
  if (!deprecation || deprecation.type === 'NotDeprecated') return described
  return { ...described, deprecated: deprecation.type === 'Deprecated' ? { ...deprecation.value } : {} }
}

function describeAll(context: Context): RuntimeDescription {
  const { index } = context
  const problems: string[] = []
  const enums = new Map<string, VariantDescription[]>()
  const reference = (id: number): TypeReference => ({ id, name: typeName(index, id) })
  const fieldOf = ({
    name,
    type,
    docs = [],
  }: {
    name?: string
    type: number
    docs?: string[]
  }): FieldDescription => ({
    ...(name !== undefined && { name }),
    type: reference(type),
    docs,
  })
  const methodOf = (method: MethodEntry): MethodDescription => ({
    ...itemOf(method),
    inputs: method.inputs.map(fieldOf),
    output: reference(method.output),
  })

  const listing = <T>(place: string, list: () => T[]): T[] =>
    tolerating([], list, ({ message }) => problems.push(`${place}: ${message}`))

  const variantsOf = (place: string, source: PalletEnum | undefined): VariantDescription[] =>
    listing(place, () => {
      if (!source) return []
      // Instances of one pallet may share an enum, and hostile metadata a huge one.
      const key = JSON.stringify(source)
      if (enums.has(key)) return enums.get(key) as VariantDescription[]
      const { def } = index.type(source.type)
      if (def.type !== 'Variant') refuseMetadata(`Type ${source.type} should be an enum`)
      const variants = def.value.map((variant) => ({
        ...itemOf({ ...variant, ...source.deprecations?.find((entry) => entry.index === variant.index) }),
        index: variant.index,
        fields: variant.fields.map(fieldOf),
      }))
      enums.set(key, variants)
      return variants
    })

  const storageOf = (item: StorageItem): StorageDescription => ({
    ...itemOf(item),
    keys: keyPartsOf(context, item).map(({ hasher, type }) => ({ hasher, type: reference(type) })),
    value: reference(valueTypeOf(item)),
    hasDefault: item.modifier.type === 'Default',
  })

  const palletOf = (pallet: PalletEntry): PalletDescription => ({
    ...itemOf(pallet),
    index: pallet.index,
    calls: variantsOf(`${pallet.name} calls`, pallet.calls),
    storage: (pallet.storage?.entries ?? []).flatMap((item) =>
      listing(`${pallet.name}.${item.name}`, () => [storageOf(item)]),
    ),
    events: variantsOf(`${pallet.name} events`, pallet.event),
    errors: variantsOf(`${pallet.name} errors`, pallet.error),
    constants: pallet.constants.map((constant) => ({ ...itemOf(constant), type: reference(constant.type) })),
    viewFunctions: (pallet.viewFunctions ?? []).map(methodOf),
  })

  return {
    pallets: index.palletNames.flatMap((name) => listing(name, () => [palletOf(index.pallet(name))])),
    apis: listing('runtime APIs', () =>
      (index.section('apis') ?? []).map((api) => ({
        ...itemOf(api),
        ...(api.version !== undefined && { version: api.version }),
        methods: api.methods.map(methodOf),
      })),
    ),
    extensions: listing('extensions', () =>
      index.section('extrinsic').extensions.map(({ identifier, type, implicit }) => ({
        identifier,
        value: reference(type),
        implicit: reference(implicit),
      })),
    ),
    typeCount: index.typeStarts.length,
    problems,
  }
}

/** Everything that a runtime offers, as plain data with docs, deprecations and readable type names. */
export const describeRuntime = (runtime: AnyRuntime): RuntimeDescription => describeAll(contextOf(runtime))

/** The name, path and docs of a type. Its structure is `runtime.type(id).shape`. */
export function describeType(
  runtime: AnyRuntime,
  idOrPath: number | string,
): TypeReference & { path: string; docs: string[] } {
  const { index, registry } = contextOf(runtime)
  const id = registry.find(idOrPath)
  const { path, docs } = index.type(id)
  return { id, name: typeName(index, id), path: path.join('::'), docs }
}
