import { account32Shape } from '../address/account'
import { checkPrefix, GENERIC_PREFIX } from '../address/ss58'
import type { ByteArray } from '../core/bytes'
import { checkKeys, isRecord, unknownName } from '../core/checks'
import { expected, locating } from '../core/errors'
import { once } from '../core/memo'
import { type Codec, type CodecOptions, checkCodecOptions, createCodec } from '../scale/codec'
import { type EnumShape, resolveShape, type Shape } from '../scale/shape'
import { refuseMetadata } from './input'
import { MetadataIndex } from './metadata-index'
import { Registry } from './registry'

/** A type id, a path, or a codec written by hand. */
export type TypeOption = number | string | Codec<unknown, never>

/** The options of `loadRuntime`. */
export interface RuntimeOptions extends CodecOptions {
  /** How 32-byte accounts decode: `'ss58'` unless told. */
  accounts?: 'ss58' | 'hex'
  /** Replaces the chain's `System.SS58Prefix`. */
  ss58Prefix?: number
  /** The address of a signed extrinsic, for v14 metadata that does not show it. */
  addressType?: TypeOption
  /** The signature of a signed extrinsic, for v14 metadata that does not show it. */
  signatureType?: TypeOption
  /** The hash of extrinsics and headers, for a chain that does not use BLAKE2b-256 or name its own. */
  hasher?: (bytes: ByteArray) => Uint8Array
}

const OPTION_NAMES = [
  'accounts',
  'ss58Prefix',
  'maxDepth',
  'compile',
  'addressType',
  'signatureType',
  'hasher',
]

export interface RuntimeVersion {
  specName: string
  specVersion: number
  transactionVersion: number
}

export function findNamed<T extends { name: string }>(
  items: readonly T[] | undefined,
  what: string,
  name: string,
): T {
  const known = items ?? []
  return (
    known.find((item) => item.name === name) ??
    unknownName(
      'not-found',
      what,
      name,
      known.map((item) => item.name),
    )
  )
}

/** What stands behind a `Runtime`: the rest of the library works on this. */
export class Context {
  readonly index: MetadataIndex
  readonly registry: Registry
  readonly options: RuntimeOptions
  private readonly codecs = new WeakMap<Shape, Codec<unknown>>()

  constructor(bytes: Uint8Array, options: RuntimeOptions) {
    checkKeys(options as unknown, OPTION_NAMES, 'option', 'invalid-argument')
    const { accounts = 'ss58', ss58Prefix, hasher } = options
    if (accounts !== 'ss58' && accounts !== 'hex')
      expected("'ss58' or 'hex' for accounts", accounts, 'invalid-argument')
    if (hasher !== undefined && typeof hasher !== 'function')
      expected('a function for hasher', hasher, 'invalid-argument')
    if (ss58Prefix !== undefined) checkPrefix(ss58Prefix)
    this.options = { ...options, ...checkCodecOptions(options) }
    this.index = new MetadataIndex(bytes)
    this.registry = new Registry(
      this.index,
      account32Shape(accounts === 'hex' ? undefined : this.addressPrefix),
      once(() => this.extrinsicType('call')),
    )
  }

  codec<T = unknown>(shape: Shape): Codec<T, unknown> {
    let codec = this.codecs.get(shape)
    if (!codec) {
      codec = createCodec(shape, { maxDepth: this.options.maxDepth, compile: this.options.compile })
      this.codecs.set(shape, codec)
    }
    return codec as Codec<T, unknown>
  }

  constant(pallet: string, name: string): unknown {
    const { type, value } = findNamed(this.index.pallet(pallet).constants, `${pallet} constant`, name)
    return this.codec(this.registry.shape(type)).decode(value)
  }

  /** A constant of the System pallet, where the chain has it. */
  systemConstant(name: string): unknown {
    const present = this.index.findPallet('System')?.constants.some((constant) => constant.name === name)
    return present ? this.constant('System', name) : undefined
  }

  enumShape(id: number): EnumShape {
    const shape = locating(() => resolveShape(this.registry.shape(id)))
    return shape.kind === 'enum' ? shape : refuseMetadata(`Type ${id} should be an enum`)
  }

  /** A type that v15 names outright. v14 shows it as a parameter of the extrinsic type, or of one that it wraps. */
  extrinsicType(name: 'address' | 'call' | 'signature'): number | undefined {
    const extrinsic = this.index.section('extrinsic')
    const seen = new Set<number>()
    for (let id = extrinsic.type; id !== undefined && id in this.index.typeStarts && !seen.has(id); ) {
      seen.add(id)
      const { params, def } = this.index.type(id)
      const found = params.find((param) => param.name.toLowerCase() === name)?.type
      if (found !== undefined) return found
      id = def.type === 'Composite' && def.value.length === 1 ? def.value[0].type : undefined
    }
    return extrinsic[name]
  }

  readonly callShape: () => Shape = once(() => {
    const id = this.extrinsicType('call')
    if (id !== undefined) return this.registry.shape(id)
    const variants = this.index
      .allPallets()
      .flatMap(({ name, index, calls }) =>
        calls ? { name, index, shape: this.registry.shape(calls.type) } : [],
      )
    if (new Set(variants.map(({ index }) => index)).size < variants.length)
      refuseMetadata('Two pallets have the same index')
    return { kind: 'enum', variants, takesBytes: true }
  })

  readonly ss58Prefix: () => number = once(() => {
    // Read from its bytes: a hostile type for it could be an account, which needs the prefix.
    const value = this.index.findPallet('System')?.constants.find(({ name }) => name === 'SS58Prefix')?.value
    return this.options.ss58Prefix ?? (value ? value[0] | (value[1] << 8) : GENERIC_PREFIX)
  })

  /** Rust writes only the low 14 bits, and Ethereum-style chains keep their larger chain id in this constant. */
  readonly addressPrefix = (): number => this.ss58Prefix() & 0x3fff

  readonly version: () => RuntimeVersion = once(() => {
    const version = this.constant('System', 'Version')
    const {
      spec_name: specName,
      spec_version: specVersion,
      transaction_version: transactionVersion,
    } = isRecord(version) ? version : ({} as Record<string, unknown>)
    if (
      typeof specName !== 'string' ||
      typeof specVersion !== 'number' ||
      typeof transactionVersion !== 'number'
    )
      refuseMetadata('The constant System.Version is not a runtime version')
    return { specName, specVersion, transactionVersion }
  })
}
