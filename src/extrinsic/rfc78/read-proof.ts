import { concat, uint32At } from '../../core/bytes'
import { fail } from '../../core/errors'
import type { Hex } from '../../core/hex'
import { decoderOf } from '../../scale/decoder'
import type { Shape } from '../../scale/shape'
import { treeCodecs } from './merkle-tree'
import { type ChainInfo, digestOf, infoShape } from './metadata-hash'

// Reads a proof that someone else made, as far as its end and its digest.

import { blake3 } from '@noble/hashes/blake3.js'
import type { Untyped } from '../../metadata/chain-types'
import type { Reader } from '../../scale/reader'

export interface ReadProof {
  length: number
  leaves: number
  nodes: number
  /** Their identifiers. */
  extensions: string[]
  info: Required<ChainInfo>
  digest: Hex
}

/** Leaves and the other hashes both come from left to right, so one descent uses them up. */
function rootOf(leaves: Map<number, Uint8Array>, hashes: Uint8Array[]): Uint8Array {
  const onPath = new Set(leaves.keys())
  for (const node of onPath) if (node > 0) onPath.add(Math.floor((node - 1) / 2))
  let [usedLeaves, usedHashes] = [0, 0]
  const damaged = (): never =>
    fail('invalid-bytes', "The metadata proof's leaves and hashes do not make one tree")
  const descend = (node: number): Uint8Array => {
    const leaf = leaves.get(node)
    if (leaf) usedLeaves++
    if (leaf) return blake3(leaf)
    return onPath.has(node)
      ? blake3(concat(descend(2 * node + 1), descend(2 * node + 2)))
      : (hashes[usedHashes++] ?? damaged())
  }
  const root = descend(0)
  return usedHashes === hashes.length && usedLeaves === leaves.size ? root : damaged()
}

export function readMetadataProof(r: Reader): ReadProof {
  const start = r.at
  const read = (shape: Shape): { value: Untyped; bytes: Uint8Array } => {
    const from = r.at
    return { value: decoderOf(shape)(r), bytes: r.bytes.subarray(from, r.at) }
  }
  const list = <T>(size: number, item: () => T): T[] =>
    Array.from({ length: r.expectElements(r.compact(), size) }, item)
  const { leaf, extrinsic } = treeCodecs()
  const leaves = list(3, () => read(leaf.shape).bytes)
  const positions = list(4, () => uint32At(r.bytes, r.take(4)))
  const hashes = list(32, () => r.bytes.subarray(r.take(32), r.at))
  const [described, info] = [read(extrinsic.shape), read(infoShape())]
  if (positions.length !== leaves.length || new Set(positions).size < leaves.length)
    fail('invalid-bytes', 'The metadata proof does not have one position for each leaf')
  const root = rootOf(new Map(positions.map((position, i) => [position, leaves[i]])), hashes)
  return {
    length: r.at - start,
    leaves: leaves.length,
    nodes: hashes.length,
    extensions: described.value.extensions.map(({ identifier }: Untyped) => identifier),
    info: info.value,
    digest: digestOf(root, described.bytes, info.bytes),
  }
}
