import { checkKeys, unknownName } from '../core/checks'
import { expected, tolerating } from '../core/errors'
import { toHex } from '../core/hex'
import { type AnyRuntime, contextOf, loadRuntime } from '../metadata/runtime'
import { palletTypeIds, reachableIds } from '../metadata/type-graph'
import { toJson } from '../scale/json'
import { boundaryValues, invalidInputs } from './boundaries'
import { bounderOf } from './bounds'
import { VECTOR_KINDS, type Vector, type VectorFile, type VectorKind } from './format'
import { storageVector, variantsOf, variantVectors } from './pallet-vectors'
import { plainSet } from './plain-set'
import { type Choose, seededChoices } from './random'
import { addressVectors, extrinsicVectors, keyVectors } from './signing-vectors'

/** Which vectors to generate. */
export interface VectorOptions {
  /** The same integer gives the same file everywhere. */
  seed: number
  /** Only these pallets' items, and the types that they reach. */
  pallets?: readonly string[]
  kinds?: readonly VectorKind[]
}

function checkOptions(options: VectorOptions, names: string[]): void {
  checkKeys(options as unknown, names, 'option', 'invalid-argument')
  if (!Number.isSafeInteger(options.seed)) expected('an integer seed', options.seed, 'invalid-argument')
  for (const list of [options.pallets, options.kinds])
    if (list !== undefined && !Array.isArray(list)) expected('an array of names', list, 'invalid-argument')
  for (const kind of options.kinds ?? [])
    if (!VECTOR_KINDS.includes(kind)) unknownName('invalid-argument', 'kind', kind, VECTOR_KINDS)
}

function collect(
  runtime: AnyRuntime,
  { seed, pallets: names, kinds }: VectorOptions,
): Pick<VectorFile, 'vectors' | 'skipped'> {
  const context = contextOf(runtime)
  const { index, registry } = context
  const pallets = (names ? [...new Set(names)] : index.palletNames).map((name) => index.pallet(name))
  const wants = (kind: VectorKind, byDefault = true): boolean => kinds?.includes(kind) ?? byDefault
  const vectors: Vector[] = []
  const skipped: string[] = []

  /** Each item draws from a stream of its own, so that a filter changes no vector. */
  function add(item: string, make: (choose: Choose) => Vector[]): void {
    const made = tolerating(
      [],
      () => make(seededChoices(`${seed} ${item}`)),
      ({ message }) => skipped.push(`${item}: ${message}`),
    )
    vectors.push(...new Map(made.map((vector) => [JSON.stringify(vector), vector])).values())
  }

  for (const kind of ['call', 'event', 'error'] as const)
    for (const pallet of wants(kind) ? pallets : [])
      add(`${kind}s of ${pallet.name}`, () => {
        for (const variant of variantsOf(context, pallet, kind))
          add(`${kind} ${pallet.name}.${variant.name}`, (choose) =>
            variantVectors(context, pallet, kind, variant, choose),
          )
        return []
      })
  for (const pallet of wants('storage') ? pallets : [])
    for (const item of pallet.storage?.entries ?? [])
      add(`storage ${pallet.name}.${item.name}`, (choose) => [storageVector(context, pallet, item, choose)])

  const types = names
    ? reachableIds(index, pallets.flatMap(palletTypeIds))
    : index.typeStarts.map((_, id) => id)
  for (const type of wants('value') ? types : [])
    add(`values of type ${type}`, (choose) => {
      const codec = context.codec(registry.shape(type))
      // Wrappers around bytes are many, and the long lengths would only repeat in them.
      return boundaryValues(codec.shape, choose, index.path(type).length === 0)
        .map((value) => bounderOf(context)(registry.shape(type), value))
        .map((value) => ({
          kind: 'value',
          type,
          value: toJson(codec, value),
          hex: toHex(codec.encode(value)),
        }))
    })
  for (const type of wants('invalid') ? types : [])
    add(`invalid inputs of type ${type}`, () =>
      invalidInputs(registry.shape(type)).map(([reason, bytes]) => ({
        kind: 'invalid',
        type,
        reason,
        hex: toHex(bytes),
      })),
    )

  if (wants('address', !names)) add('addresses', (choose) => addressVectors(choose, context.addressPrefix()))
  if (wants('key', !names)) add('keys', keyVectors)
  if (wants('extrinsic', !names)) add('extrinsics', (choose) => extrinsicVectors(runtime, choose))
  return { ...(skipped.length && { skipped }), vectors }
}

/** Test vectors for another implementation of this chain, as plain JSON. */
export function generateVectors(runtime: AnyRuntime, options: VectorOptions): VectorFile {
  checkOptions(options, ['seed', 'pallets', 'kinds'])
  const context = contextOf(runtime)
  const { specName, specVersion } =
    context.systemConstant('Version') === undefined ? ({} as Partial<VectorFile>) : context.version()
  return {
    format: 1,
    seed: options.seed,
    ...(specName !== undefined && { specName, specVersion }),
    ...collect(runtime, options),
  }
}

/** Test vectors for SCALE itself, addresses and keys. They need no chain's metadata. */
export function generateScaleVectors(options: Omit<VectorOptions, 'pallets'>): VectorFile {
  checkOptions(options, ['seed', 'kinds'])
  const { types, metadata } = plainSet()
  const kinds = (options.kinds ?? VECTOR_KINDS).filter((kind) => kind !== 'extrinsic')
  return {
    format: 1,
    seed: options.seed,
    types,
    metadata: toHex(metadata),
    ...collect(loadRuntime(metadata, { compile: false }), { ...options, kinds }),
  }
}
