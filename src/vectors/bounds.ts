// Bounds that a runtime's decoder checks, though a type's definition does not show them.
import { tolerating } from '../core/errors'
import { memoize } from '../core/memo'
import type { Context } from '../metadata/context'
import type { PalletEntry, TypeEntry, VariantEntry } from '../metadata/types'
import { type Field, resolveShape, type Shape } from '../scale/shape'
import { canonicalEntries } from './values'
import { type Asset, orderedAssets } from './xcm-assets'

type Repair = (value: unknown, pallet?: PalletEntry) => unknown
type Tagged = { type: string; value?: unknown }

const WHOLES = new Map([
  ['Percent', 100n],
  ['PerU16', 65535n],
  ['Permill', 1_000_000n],
  ['Perbill', 1_000_000_000n],
  ['Perquintill', 1_000_000_000_000_000_000n],
])

/** Structs whose lists have a bound that is the same on every chain. */
const FIXED_LIMITS: [RegExp, number][] = [
  [/^snowbridge_core,.*AssetMetadata$/, 32],
  [/^(staging_)?xcm,v\d+,PalletInfo$/, 48],
]

const onInteger =
  (repair: (value: bigint) => bigint): Repair =>
  (value) =>
    typeof value === 'bigint'
      ? repair(value)
      : typeof value === 'number'
        ? Number(repair(BigInt(value)))
        : value

/** The flags of a `BitFlags`, which are the variants of its type parameter. */
function knownBits({ index }: Context, { params }: TypeEntry): bigint | undefined {
  const id = params[0]?.type
  const def = id === undefined ? undefined : index.type(id).def
  if (def?.type !== 'Variant') return undefined
  // An index has 8 bits, so higher flags show as 0. They go on doubling from the one before.
  let [all, flag] = [0n, 0n]
  for (const variant of def.value) {
    flag = BigInt(variant.index) || flag * 2n
    if (flag === 0n || flag & (flag - 1n)) return undefined
    all |= flag
  }
  return all
}

function repairOf(context: Context, entry: TypeEntry): Repair | undefined {
  const { path, id } = entry
  const name = path.at(-1) ?? ''
  const shape = resolveShape(context.registry.shape(id))
  const whole = path[0] === 'sp_arithmetic' && WHOLES.get(name)
  // A compact one is another type, and stays: runtimes take any, and read one above 100% as 100%.
  if (whole)
    return onInteger((value) => {
      if (value > whole) return whole
      return value
    })
  const bits = name === 'BitFlags' ? knownBits(context, entry) : undefined
  if (bits !== undefined) return onInteger((value) => value & bits)
  const limit = FIXED_LIMITS.find(([pattern]) => pattern.test(path.join()))?.[1]
  if (limit && shape.kind === 'struct')
    return (fields) =>
      Object.fromEntries(
        Object.entries(fields as object).map(([key, field]) => [key, shortened(field, limit)]),
      )
  const xcmVersion = Number(/^(?:staging_)?xcm,v(\d+),/.exec(path.join())?.[1])
  if (xcmVersion >= 1 && /^(Multi)?Assets$/.test(name) && shape.kind === 'sequence')
    return (assets) => orderedAssets(shape.item, assets as Asset[])
  if (xcmVersion >= 3 && name === 'Fungibility' && shape.kind === 'enum')
    return (fun) => {
      const { type, value } = fun as Tagged
      return type === 'Fungible' ? { type, value: onInteger((amount) => amount || 1n)(value) } : fun
    }
  return shape.kind === 'enum' && entry.def.type === 'Variant'
    ? unnamedListRepair(context, entry.def.value)
    : undefined
}

/** A variant's one unnamed field has its Rust type's name in the metadata only, not in its shape. */
const unnamedListRepair =
  (context: Context, variants: VariantEntry[]): Repair =>
  (value, pallet) => {
    const { type, value: list } = value as Tagged
    const [field, second] = variants.find(({ name }) => name === type)?.fields ?? []
    if (!field || second || field.name !== undefined) return value
    const limit = lengthLimit(context, pallet, { ...field, shape: context.registry.shape(field.type) })
    return { type, value: shortened(list, limit) }
  }

/** A field's bound, where its Rust type names a constant of its pallet, or is an alias that one is named after. */
function lengthLimit(
  context: Context,
  pallet: PalletEntry | undefined,
  { shape, typeName = '' }: Omit<Field, 'name'>,
): number | undefined {
  const spelled = typeName.replace(/\s/g, '').replace(/^Option<(.*)>$/, '$1')
  const literal = /^Bounded\w+<.*,ConstU32<(\d+)>,?>$/.exec(spelled)?.[1]
  if (literal) return Number(literal)
  const named = /^Bounded\w+<.*,(?:T|<Tas[^,]*>)::(\w+),?>$/.exec(spelled)?.[1]
  const alias = /^(\w+?)(?:Of)?(?:<T(?:,I)?>)?$/.exec(spelled)?.[1]
  const names = named
    ? [named]
    : alias && isBounded(context, shape)
      ? [`Max${alias}Length`, `Max${alias}Len`]
      : []
  const name = pallet?.constants.find((constant) => names.includes(constant.name))?.name
  const limit = pallet && name && tolerating(undefined, () => context.constant(pallet.name, name))
  return typeof limit === 'number' ? limit : undefined
}

function isBounded({ index }: Context, type: Shape): boolean {
  const shape = resolveShape(type)
  const list = shape.kind === 'option' ? shape.some : type
  return list.kind === 'lazy' && list.id !== undefined && /^Bounded/.test(index.path(list.id).at(-1) ?? '')
}

const shortened = (value: unknown, limit: number | undefined): unknown =>
  limit !== undefined && (Array.isArray(value) || value instanceof Uint8Array) ? value.slice(0, limit) : value

/** Brings a value within the bounds. What is within them stays as it is, and nothing is drawn at random. */
type Bounder = (shape: Shape, value: unknown, pallet?: PalletEntry) => unknown

export const bounderOf: (context: Context) => Bounder = /* @__PURE__ */ memoize(
  (context: Context): Bounder => {
    const { index } = context
    const owners = new Map(
      index
        .allPallets()
        .flatMap((pallet) =>
          [pallet.calls, pallet.event].flatMap((own) => (own ? [[own.type, pallet] as const] : [])),
        ),
    )
    const repairs = new Map<number, Repair | undefined>()

    function repaired(id: number | undefined, value: unknown, pallet?: PalletEntry): unknown {
      if (id === undefined) return value
      if (!repairs.has(id)) repairs.set(id, repairOf(context, index.type(id)))
      const repair = repairs.get(id)
      return repair ? repair(value, pallet) : value
    }

    function walk(type: Shape, value: unknown, pallet?: PalletEntry): unknown {
      if (type.kind === 'lazy') {
        const owner = owners.get(type.id as number) ?? pallet
        return repaired(type.id, walk(type.get(), value, owner), owner)
      }
      const shape = resolveShape(type)
      const inner = (member: Shape, part: unknown): unknown => walk(member, part, pallet)
      switch (shape.kind) {
        case 'struct':
          return Object.fromEntries(
            shape.fields.map((field) => [
              field.name,
              shortened(
                inner(field.shape, (value as Record<string, unknown>)[field.name]),
                lengthLimit(context, pallet, field),
              ),
            ]),
          )
        case 'tuple':
          return shape.items.map((item, i) => inner(item, (value as unknown[])[i]))
        case 'array':
        case 'sequence':
          return (value as unknown[]).map((item) => inner(shape.item, item))
        case 'set':
        case 'map':
          return canonicalEntries(
            shape,
            (value as unknown[]).map((item) => inner(shape.item, item)),
          )
        case 'framed':
          return inner(shape.inner, value)
        case 'option':
          return value === undefined ? value : inner(shape.some, value)
        case 'enum': {
          const { type: name, value: fields } = value as Tagged
          const variant = shape.variants.find((each) => each.name === name)
          return variant?.shape ? { type: name, value: inner(variant.shape, fields) } : value
        }
        default:
          return value
      }
    }

    return walk
  },
)
