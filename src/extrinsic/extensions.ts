import { sameBytes } from '../core/bytes'
import { checkKeys, type Fields, getField } from '../core/checks'
import { fail, locating, tolerating } from '../core/errors'
import type { BytesLike } from '../core/hex'
import type { Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import type { LazyShape } from '../scale/shape'
import { minSize, resolveShape, type Shape } from '../scale/shape'
import type { Extension } from './layout'
import { eraFor, type Mortality } from './mortality'
import { feeAssetShape, roleOf } from './well-known'

/** Data for extensions, by identifier: `value` goes into the extrinsic, `implicit` is only signed. */
export type ExtensionInputs = Record<string, { value?: Untyped; implicit?: Untyped }>

/**
 * All that is signed beside the call. The chain's extensions decide which are required.
 *
 * @example { genesisHash, nonce: 0, mortality: { period: 64, blockNumber, blockHash } }
 */
export interface SigningParams {
  genesisHash?: BytesLike
  nonce?: number | bigint
  mortality?: Mortality
  tip?: number | bigint
  /** The asset that pays the fee, as the chain's own asset id type. */
  feeAsset?: Untyped
  /** The RFC-78 digest, which turns `CheckMetadataHash` on. */
  metadataHash?: BytesLike
  /** 4 unless told. */
  version?: 4 | 5
  extensionVersion?: number
  extensions?: ExtensionInputs
}

export const EXTENSION_PARAMS = [
  'genesisHash',
  'nonce',
  'mortality',
  'tip',
  'feeAsset',
  'metadataHash',
] as const
type ParamName = (typeof EXTENSION_PARAMS)[number]
export type Part = 'value' | 'implicit'

interface Source {
  context: Context
  extension: Extension
  get(name: ParamName): Untyped
}

interface Recipe {
  /** The parameters without which it cannot be made. */
  needs?: ParamName
  make(source: Source): unknown
}

const from = (name: ParamName): Recipe => ({ needs: name, make: ({ get }) => get(name) })

function recipeFor(identifier: string, part: Part): Recipe | undefined {
  switch (`${roleOf({ identifier })}.${part}`) {
    case 'specVersion.implicit':
      return { make: ({ context }) => context.version().specVersion }
    case 'transactionVersion.implicit':
      return { make: ({ context }) => context.version().transactionVersion }
    case 'genesis.implicit':
      return from('genesisHash')
    case 'nonce.value':
      return from('nonce')
    case 'mortality.value':
      return { needs: 'mortality', make: ({ context, get }) => eraFor(context, get('mortality')) }
    case 'mortality.implicit':
      return {
        needs: 'mortality',
        make: ({ get }) =>
          get('mortality') === 'immortal'
            ? (get('genesisHash') ?? missing('genesisHash', identifier))
            : get('mortality').blockHash,
      }
    case 'payment.value':
      return {
        make({ extension, get }) {
          const tip = get('tip') ?? 0
          return feeAssetShape(extension) ? { tip, asset_id: get('feeAsset') } : tip
        },
      }
    case 'metadataHash.value':
      return { make: ({ get }) => ({ type: get('metadataHash') === undefined ? 'Disabled' : 'Enabled' }) }
    case 'metadataHash.implicit':
      return { make: ({ get }) => get('metadataHash') }
    case 'signature.value':
      return { make: () => ({ type: 'Disabled' }) }
    default:
      return undefined
  }
}

function missing(name: string, identifier: string): never {
  return fail(
    'missing-input',
    `The parameter ${name} is required, since the chain has the extension ${identifier}`,
  )
}

export const isWellKnown = ({ identifier }: Extension, part: Part): boolean =>
  recipeFor(identifier, part) !== undefined

/** The runtime derives the implicit hash from the mode, so a signature over any other pair is bad. */
export function checkMetadataMode(
  extensions: readonly Extension[],
  values: Uint8Array[],
  implicits: Uint8Array[],
): void {
  const position = extensions.findIndex((extension) => roleOf(extension) === 'metadataHash')
  if (implicits[position]?.length && values[position][0] !== implicits[position][0])
    fail('invalid-argument', 'CheckMetadataHash takes a hash exactly when its mode is Enabled')
}

/** Some chains give a well-known extension's one field a name. */
function wrapFor(shape: Shape, value: unknown): unknown {
  const type = resolveShape(shape)
  if (type.kind !== 'struct' || type.fields.length !== 1) return value
  return { [type.fields[0].name]: wrapFor(type.fields[0].shape, value) }
}

/** The data that leaves an extension of the chain's own unused, where there is such. */
function unusedBytes(
  context: Context,
  { identifier, value: shape }: Extension,
  part: Part,
): Uint8Array | undefined {
  const unused = identifier === 'RestrictOrigins' ? false : null
  // The chain computes an implicit by itself, so none can be chosen.
  return part === 'value'
    ? tolerating(undefined, () => context.codec(shape).encode(wrapFor(shape, unused)))
    : undefined
}

/** Less than `typeName` says, which a bundle that only signs should not have to carry. */
function briefName({ index }: Context, shape: Shape): string {
  const { id, path, def } = index.type((shape as LazyShape).id as number)
  return `${path.at(-1) ?? (def.type === 'Primitive' ? def.value.type : def.type)}, type ${id}`
}

/** Makes the bytes of extensions from parameters, and keeps track of which parameters found a use. */
export class ExtensionFiller {
  private readonly context: Context
  private readonly extensions: readonly Extension[]
  private readonly params: SigningParams
  private readonly distrust: boolean
  private readonly used: ParamName[] = []

  /** With `distrust`, as for a request from another machine, given data may not replace a well-known extension's. */
  constructor(context: Context, extensions: readonly Extension[], params: SigningParams, distrust = false) {
    this.distrust = distrust
    this.extensions = extensions
    this.context = context
    this.params = params
    const inputs: unknown = params.extensions ?? {}
    checkKeys(
      inputs,
      extensions.map((extension) => extension.key),
      'extension',
      'invalid-argument',
    )
    for (const key in inputs)
      locating(() => checkKeys(inputs[key], ['value', 'implicit'], 'field', 'invalid-argument'), key)
  }

  fill(extension: Extension, part: Part): Uint8Array {
    const { context, used } = this
    const { identifier, key, [part]: shape } = extension
    const encode = (value: unknown): Uint8Array => locating(() => context.codec(shape).encode(value), key)
    const input = this.inputOf(extension)
    const given = part in input ? encode(input[part]) : undefined
    if (locating(() => minSize(shape), key) === 0) return new Uint8Array()

    const recipe = recipeFor(identifier, part)
    if (!recipe) return given ?? unusedBytes(context, extension, part) ?? this.refuseMissing(part)
    if (recipe.needs && this.param(recipe.needs) === undefined)
      return given && !this.distrust ? given : missing(recipe.needs, identifier)

    const usedBefore = used.length
    const get = (name: ParamName): unknown => {
      const value = this.param(name)
      if (value !== undefined) used.push(name)
      return value
    }
    const value = wrapFor(shape, recipe.make({ context, extension, get }))
    // Given data replaces a default, or one that does not fit this chain's type, but never a parameter.
    if (given && used.length === usedBefore && !(this.distrust && tolerating(undefined, () => encode(value))))
      return given
    const made = encode(value)
    if (given && !sameBytes(given, made))
      fail(
        'invalid-argument',
        `extensions.${key}.${part} contradicts ${used[usedBefore] ? `the parameter ${used[usedBefore]}` : 'what the parameters and the metadata give'}: leave it out`,
      )
    return made
  }

  refuseUnused(): void {
    for (const name of EXTENSION_PARAMS)
      if (this.param(name) !== undefined && !this.used.includes(name))
        fail('unsupported', `The chain has no extension that takes the parameter ${name}`)
  }

  private inputOf({ key }: Extension): Fields {
    return (getField(this.params.extensions ?? {}, key) ?? {}) as Fields
  }

  /** Names all that is missing. Values are filled first, so once it is an implicit, none of them is. */
  private refuseMissing(first: Part): never {
    const { context } = this
    const lacking = this.extensions.flatMap((extension) =>
      [...new Set([first, 'implicit'] as const)].flatMap((part) =>
        part in this.inputOf(extension) ||
        isWellKnown(extension, part) ||
        !minSize(extension[part]) ||
        unusedBytes(context, extension, part)
          ? []
          : `extensions.${extension.key}.${part} (${briefName(context, extension[part])})`,
      ),
    )
    return fail('missing-input', `The chain's own extensions need data: give ${lacking.join(', ')}`)
  }

  private param(name: ParamName): unknown {
    return this.params[name] ?? undefined
  }
}
