import { concat } from '../core/bytes'
import { tolerating } from '../core/errors'
import { type Hex, toHex } from '../core/hex'
import { memoize } from '../core/memo'
import type { Context } from '../metadata/context'
import { keyPartsOf, storageEntry } from '../metadata/storage'
import type { PalletEntry, StorageItem } from '../metadata/types'
import type { Codec } from '../scale/codec'
import { toJson } from '../scale/json'
import { minSize, type Variant } from '../scale/shape'
import { bounderOf } from './bounds'
import type { Vector } from './format'
import type { Choose } from './random'
import { generateValue } from './values'

export type VariantKind = 'call' | 'event' | 'error'

/** The codec of one pallet's calls, events or errors, inside the enum of pallets. */
export function palletCodec(context: Context, pallet: PalletEntry, kind: VariantKind): Codec<unknown> {
  const source = kind === 'call' ? pallet.calls : pallet[kind]
  const variants = source
    ? [{ name: pallet.name, index: pallet.index, shape: context.registry.shape(source.type) }]
    : []
  return context.codec({ kind: 'enum', variants })
}

export function variantsOf(context: Context, pallet: PalletEntry, kind: VariantKind): readonly Variant[] {
  const source = kind === 'call' ? pallet.calls : pallet[kind]
  return source ? context.enumShape(source.type).variants : []
}

const moduleVariant = /* @__PURE__ */ memoize((context: Context): Variant | null =>
  tolerating(
    null,
    () =>
      context
        .enumShape(context.registry.find('sp_runtime::DispatchError'))
        .variants.find(({ name }) => name === 'Module') ?? null,
  ),
)

/** A pallet's index and error as the chain's `DispatchError::Module`, where they fit it. */
export function dispatchErrorOf(context: Context, bytes: Uint8Array): Hex | undefined {
  const module = moduleVariant(context)
  if (!module?.shape) return undefined
  const length = minSize(module.shape)
  // The old form has room for the variant's index alone.
  if (bytes.length > length && length > 2) return undefined
  return toHex(concat([module.index], bytes, new Uint8Array(length)).subarray(0, 1 + length))
}

export function variantVectors(
  context: Context,
  pallet: PalletEntry,
  kind: VariantKind,
  { name, shape }: Variant,
  choose: Choose,
): Vector[] {
  const codec = palletCodec(context, pallet, kind)
  const fields = shape ? [generateValue(shape, choose), generateValue(shape, () => 0)] : [undefined]
  return fields.map((each) => {
    const value = bounderOf(context)(codec.shape, { type: pallet.name, value: { type: name, value: each } })
    const bytes = codec.encode(value)
    const dispatchError = kind === 'error' && dispatchErrorOf(context, bytes)
    return {
      kind,
      pallet: pallet.name,
      name,
      value: toJson(codec, value),
      ...(dispatchError && { dispatchError }),
      hex: toHex(bytes),
    }
  })
}

export function storageVector(
  context: Context,
  pallet: PalletEntry,
  item: StorageItem,
  choose: Choose,
): Vector {
  const entry = storageEntry(context, pallet.name, item.name)
  const codecs = keyPartsOf(context, item).map(({ type }) => context.codec(context.registry.shape(type)))
  const generate = ({ shape }: Codec<unknown>): unknown =>
    bounderOf(context)(shape, generateValue(shape, choose), pallet)
  const keys = codecs.map(generate)
  const value = generate(entry.value)
  return {
    kind: 'storage',
    pallet: pallet.name,
    name: item.name,
    keys: keys.map((key, i) => toJson(codecs[i], key)),
    key: entry.key(...keys),
    value: toJson(entry.value, value),
    hex: toHex(entry.value.encode(value)),
  }
}
