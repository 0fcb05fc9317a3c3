import type { Hex } from '../core/hex'
import type { SigningRequest } from '../extrinsic/request'
import type { SchemeName } from '../keys/key-pair'
import type { Json } from '../scale/json'

export const VECTOR_KINDS = [
  'call',
  'event',
  'error',
  'storage',
  'value',
  'invalid',
  'address',
  'key',
  'extrinsic',
] as const
export type VectorKind = (typeof VECTOR_KINDS)[number]

export type InvalidReason =
  | 'cut-off'
  | 'leftover-bytes'
  | 'non-minimal-compact'
  | 'compact-too-wide'
  | 'unknown-variant'
  | 'bad-option'
  | 'bad-bool'
  | 'bad-utf8'

/** `docs/vectors.md` says what each field holds. */
export type Vector = { hex: Hex } & (
  | { kind: 'call' | 'event'; pallet: string; name: string; value: Json }
  | { kind: 'error'; pallet: string; name: string; value: Json; dispatchError?: Hex }
  | { kind: 'storage'; pallet: string; name: string; keys: Json[]; key: Hex; value: Json }
  | { kind: 'value'; type: number; value: Json }
  | { kind: 'invalid'; type: number; reason: InvalidReason }
  | { kind: 'address'; prefix: number; address: string }
  | { kind: 'key'; scheme: SchemeName; uri: string; accountId: Hex }
  | {
      kind: 'extrinsic'
      scheme: SchemeName
      uri: string
      request: SigningRequest
      payload: Hex
      signed: Hex
      signature: Hex
      hash: Hex
    }
)

/** Test vectors as they are stored. `docs/vectors.schema.json` is the schema. */
export interface VectorFile {
  format: 1
  seed?: number
  specName?: string
  specVersion?: number
  /** In the plain SCALE set: its types as Rust would declare them, by id, and the same as v14 metadata. */
  types?: string[]
  metadata?: Hex
  /** What has no vector, and why. */
  skipped?: string[]
  vectors: Vector[]
}
