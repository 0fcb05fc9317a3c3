import type { StructShape } from '../../scale/shape'

// RFC-78: the digest that `CheckMetadataHash` signs, and the proof that lets a device trust a few types.

import { blake3 } from '@noble/hashes/blake3.js'
import type { ByteArray } from '../../core/bytes'
import { concat } from '../../core/bytes'
import { checkKeys } from '../../core/checks'
import { fail, locating } from '../../core/errors'
import { type BytesLike, type Hex, toBytes, toHex } from '../../core/hex'
import type { Context } from '../../metadata/context'
import { type AnyRuntime, contextOf } from '../../metadata/runtime'
import { memberIds } from '../../metadata/type-graph'
import type { TypeEntry, VariantEntry } from '../../metadata/types'
import { decoderOf } from '../../scale/decoder'
import { Reader } from '../../scale/reader'
import { structOf, uint } from '../../scale/shape'
import { Writer } from '../../scale/writer'
import { readPreamble } from '../codec'
import { payloadOf } from '../draft'
import { extensionsOf, extensionsShape, GENERAL_V5, SIGNED_V4 } from '../layout'
import { decodePayload } from '../payload'
import { openRequest, type SigningRequest } from '../request'
import { type MerkleTree, merkleTreeOf } from './merkle-tree'

/** The token is a build input of the runtime, which metadata does not show. The rest comes from it unless given. */
export interface ChainInfo {
  decimals: number
  tokenSymbol: string
  specName?: string
  specVersion?: number
  ss58Prefix?: number
}

/**
 * What a proof is for. A request's covers every address and signature variant too, as Rust's does before
 * signing. A payload's covers only the payload, as polkadot-api's and dedot's do.
 */
export type ProofSubject =
  | { request: SigningRequest | string }
  | { payload: BytesLike }
  | { extrinsic: BytesLike; implicit?: BytesLike }

export const infoShape = (): StructShape =>
  structOf({
    specVersion: uint(32),
    specName: { kind: 'str' },
    ss58Prefix: uint(16),
    decimals: uint(8),
    tokenSymbol: { kind: 'str' },
  })

function encodeInfo(context: Context, info: ChainInfo): Uint8Array {
  const shape = infoShape()
  checkKeys(
    info as unknown,
    shape.fields.map(({ name }) => name),
    'field',
    'invalid-argument',
  )
  // The runtime hashes its own constant, whatever prefix the caller shows addresses in.
  const ss58Prefix = info.ss58Prefix ?? context.constant('System', 'SS58Prefix')
  const specName = info.specName ?? context.version().specName
  const specVersion = info.specVersion ?? context.version().specVersion
  return context.codec(shape).encode({ ...info, specName, specVersion, ss58Prefix })
}

export const digestOf = (root: Uint8Array, extrinsicMetadata: Uint8Array, info: Uint8Array): Hex =>
  toHex(blake3(concat([1], root, blake3(extrinsicMetadata), info)))

/** The digest to give as `metadataHash`. It needs metadata v15. */
export function metadataDigest(runtime: AnyRuntime, info: ChainInfo): Hex {
  const context = contextOf(runtime)
  const { nodes, extrinsicMetadata } = locating(() => merkleTreeOf(context))
  return digestOf(nodes[0], extrinsicMetadata, encodeInfo(context, info))
}

/** Collects the leaves that decoding needs. */
class LeafCollector {
  readonly leaves = new Set<number>()
  private readonly context: Context
  private readonly tree: MerkleTree

  constructor(context: Context, tree: MerkleTree) {
    this.context = context
    this.tree = tree
  }

  /** Follows bytes that a codec has already accepted as these types. */
  follow(ids: readonly number[], bytes: Uint8Array): void {
    const reader = new Reader(bytes)
    for (const id of ids) this.visit(id, reader)
  }

  /** Every variant, for a value that is not known yet. */
  all(roots: readonly number[]): void {
    const ids = new Set(roots)
    for (const id of ids) {
      const def = this.tree.types.get(id)?.def
      if (!def || def.type === 'Compact') continue
      for (const variant of def.type === 'Variant' ? def.value : [undefined]) this.add(id, variant?.index)
      if (def.type !== 'BitSequence') for (const member of memberIds(def)) ids.add(member)
    }
  }

  private add(id: number, variant?: number): void {
    const leaf = this.tree.leafOf(id, variant)
    if (leaf !== undefined) this.leaves.add(leaf)
  }

  private visit(id: number, r: Reader): void {
    const { def } = this.tree.types.get(id) as TypeEntry
    if (def.type === 'Variant') {
      const index = r.byte()
      this.add(id, index)
      const variant = def.value.find((candidate) => candidate.index === index) as VariantEntry
      for (const field of variant.fields) this.visit(field.type, r)
      return
    }
    this.add(id)
    // Its second field is opaque bytes, whatever the type says.
    const isOpaque = def.type === 'Composite' && this.tree.types.get(id)?.path.at(-1) === 'WrapperKeepOpaque'
    if (def.type === 'Primitive' || def.type === 'Compact' || def.type === 'BitSequence' || isOpaque) {
      decoderOf(this.context.registry.shape(id))(r)
      return
    }
    const repeats = def.type === 'Sequence' ? r.compact() : def.type === 'Array' ? def.value.length : 1
    const members = memberIds(def)
    for (let i = 0; i < repeats; i++) for (const member of members) this.visit(member, r)
  }
}

function neededLeaves(runtime: AnyRuntime, tree: MerkleTree, subject: ProofSubject): Set<number> {
  checkKeys(subject as unknown, ['request', 'payload', 'extrinsic', 'implicit'], 'field', 'invalid-argument')
  if (['request', 'payload', 'extrinsic'].filter((name) => name in subject).length !== 1)
    fail('invalid-argument', 'A proof is for exactly one of request, payload and extrinsic')
  if ('implicit' in subject && subject.implicit !== undefined && !('extrinsic' in (subject as object)))
    fail('invalid-argument', 'implicit goes only with extrinsic')
  const context = contextOf(runtime)
  const { address, call, signature, extensions } = context.index.section('extrinsic')
  const signer = [address, signature] as number[]
  const values = extensions.map(({ type }) => type)
  const implicits = extensions.map(({ implicit }) => implicit)
  const collector = new LeafCollector(context, tree)
  const onlyV4 = (): never => fail('unsupported', 'RFC-78 proofs cover only v4 extrinsics')
  if ('extrinsic' in subject) {
    const bytes = toBytes(subject.extrinsic)
    const { byte, bodyStart, codec } = readPreamble(context, bytes)
    if (byte === GENERAL_V5) onlyV4()
    codec.decode(bytes)
    collector.follow(
      [...(byte === SIGNED_V4 ? [...signer, ...values] : []), call as number],
      bytes.subarray(bodyStart),
    )
    if (subject.implicit !== undefined) {
      context.codec(extensionsShape(extensionsOf(context, 0), 'implicit')).decode(subject.implicit)
      collector.follow(implicits, toBytes(subject.implicit))
    }
  } else {
    const draft = 'request' in subject ? openRequest(context, subject.request).draft : undefined
    if (draft?.version === 5) onlyV4()
    const payload = draft ? payloadOf(draft) : toBytes((subject as { payload: BytesLike }).payload)
    decodePayload(runtime, payload)
    collector.follow([call as number, ...values, ...implicits], payload)
    if (draft) collector.all(signer)
  }
  return collector.leaves
}

/** The proof that Ledger's Polkadot app takes beside the payload: leaves, positions, hashes, extrinsic metadata, chain info. */
export function metadataProof(runtime: AnyRuntime, subject: ProofSubject, info: ChainInfo): ByteArray {
  const context = contextOf(runtime)
  const tree = locating(() => merkleTreeOf(context))
  const firstLeaf = tree.leaves.length - 1
  const onPath = new Set(
    [...locating(() => neededLeaves(runtime, tree, subject))].map((leaf) => firstLeaf + leaf),
  )
  for (const node of onPath) if (node > 0) onPath.add((node - 1) >> 1)

  const positions: number[] = []
  const hashes: Uint8Array[] = []
  const descend = (node: number): void => {
    if (!onPath.has(node)) hashes.push(tree.nodes[node])
    else if (node >= firstLeaf) positions.push(node)
    else for (const child of [2 * node + 1, 2 * node + 2]) descend(child)
  }
  descend(0)

  const w = new Writer(new Uint8Array(4096))
  const append = (bytes: Uint8Array): void => w.raw(bytes, bytes.length)
  w.compact(positions.length)
  for (const node of positions) append(tree.leaves[node - firstLeaf])
  w.compact(positions.length)
  for (const node of positions) w.uint32(node)
  w.compact(hashes.length)
  for (const bytes of [...hashes, tree.extrinsicMetadata, encodeInfo(context, info)]) append(bytes)
  return w.written()
}
