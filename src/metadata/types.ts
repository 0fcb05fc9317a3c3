import type { ByteArray } from '../core/bytes'
import type { Hex } from '../core/hex'
import type { HasherName } from '../hash/hashers'

/** Runtime metadata as plain data. A field that a version lacks is absent. */
export interface Metadata {
  version: 14 | 15 | 16
  types: TypeEntry[]
  pallets: PalletEntry[]
  extrinsic: ExtrinsicEntry
  /** v14 and v15. */
  runtimeType?: number
  apis?: ApiEntry[]
  outerEnums?: { call: number; event: number; error: number }
  custom?: { name: string; type: number; value: ByteArray }[]
}

export interface TypeEntry {
  id: number
  path: string[]
  params: { name: string; type?: number }[]
  def: TypeDef
  docs: string[]
}

export const PRIMITIVES = [
  'bool',
  'char',
  'str',
  'u8',
  'u16',
  'u32',
  'u64',
  'u128',
  'u256',
  'i8',
  'i16',
  'i32',
  'i64',
  'i128',
  'i256',
] as const

export type TypeDef =
  | { type: 'Composite'; value: FieldEntry[] }
  | { type: 'Variant'; value: VariantEntry[] }
  | { type: 'Sequence'; value: number }
  | { type: 'Array'; value: { length: number; type: number } }
  | { type: 'Tuple'; value: number[] }
  | { type: 'Primitive'; value: { type: (typeof PRIMITIVES)[number] } }
  | { type: 'Compact'; value: number }
  | { type: 'BitSequence'; value: { store: number; order: number } }

export interface FieldEntry {
  name?: string
  type: number
  typeName?: string
  docs: string[]
}

export interface VariantEntry {
  name: string
  fields: FieldEntry[]
  index: number
  docs: string[]
}

export type Deprecation =
  | { type: 'NotDeprecated' | 'DeprecatedWithoutNote' }
  | { type: 'Deprecated'; value: { note: string; since?: string } }

interface Item {
  name: string
  docs: string[]
  deprecation?: Deprecation
}

export interface PalletEnum {
  type: number
  deprecations?: { index: number; deprecation: Deprecation }[]
}

export interface PalletEntry extends Omit<Item, 'docs'> {
  storage?: { prefix: string; entries: StorageItem[] }
  calls?: PalletEnum
  event?: PalletEnum
  constants: (Item & { type: number; value: ByteArray })[]
  error?: PalletEnum
  associatedTypes?: { name: string; type: number; docs: string[] }[]
  viewFunctions?: (MethodEntry & { id: Hex })[]
  index: number
  docs?: string[]
}

export interface StorageItem extends Item {
  modifier: { type: 'Optional' | 'Default' }
  type:
    | { type: 'Plain'; value: number }
    | { type: 'Map'; value: { hashers: { type: HasherName }[]; key: number; value: number } }
  default: ByteArray
}

export interface MethodEntry extends Item {
  inputs: { name: string; type: number }[]
  output: number
}

export interface ApiEntry extends Item {
  methods: MethodEntry[]
  version?: number
}

export interface ExtensionEntry {
  identifier: string
  type: number
  implicit: number
}

export interface ExtrinsicEntry {
  /** v14. */
  type?: number
  /** v14 and v15. */
  version?: number
  /** v16. */
  versions?: ByteArray
  address?: number
  call?: number
  signature?: number
  /** v15. */
  extra?: number
  /** v16: for each extension version, indices into `extensions`. */
  extensionVersions?: { version: number; indices: number[] }[]
  extensions: ExtensionEntry[]
}
