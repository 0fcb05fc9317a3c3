// RFC-78: the types that an extrinsic can reach, as the leaves of a Merkle tree.
import { blake3 } from '@noble/hashes/blake3.js'
import { concat } from '../../core/bytes'
import { fail } from '../../core/errors'
import { memoize, once } from '../../core/memo'
import type { Context } from '../../metadata/context'
import { refuseMetadata } from '../../metadata/input'
import { memberIds } from '../../metadata/type-graph'
import { type FieldEntry, PRIMITIVES, type TypeDef, type TypeEntry } from '../../metadata/types'
import { createCodec } from '../../scale/codec'
import {
  type BitsShape,
  enumOf,
  optionOf,
  resolveShape,
  type Shape,
  sequenceOf,
  structOf,
  uint,
} from '../../scale/shape'

export interface MerkleTree {
  types: Map<number, TypeEntry>
  /** Encoded, in the tree's order. */
  leaves: Uint8Array[]
  /** The position among the leaves of a type, or of one variant of it. Inlined types have none. */
  leafOf(id: number, variant?: number): number | undefined
  /** Hashes in heap order: the root first, and leaf i of n at n - 1 + i. */
  nodes: Uint8Array[]
  extrinsicMetadata: Uint8Array
}

export const treeCodecs = /* @__PURE__ */ once(() => {
  const text: Shape = { kind: 'str' }
  const compact: Shape = { kind: 'compact', bits: 32 }
  const inlined = [...PRIMITIVES, ...[8, 16, 32, 64, 128, 256].map((bits) => `compact${bits}`), 'void']
  const reference = enumOf({ ...Object.fromEntries(inlined.map((name) => [name, undefined])), id: compact })
  const fields = sequenceOf(structOf({ name: optionOf(text), type: reference, typeName: optionOf(text) }))
  const leaf = structOf({
    path: sequenceOf(text),
    def: enumOf({
      Composite: fields,
      Variant: structOf({ name: text, fields, index: compact }),
      Sequence: reference,
      Array: structOf({ length: uint(32), type: reference }),
      Tuple: sequenceOf(reference),
      BitSequence: structOf({ storeBytes: uint(8), lsbFirst: { kind: 'bool' } }),
    }),
    id: compact,
  })
  const extrinsic = structOf({
    version: uint(8),
    address: reference,
    call: reference,
    signature: reference,
    extensions: sequenceOf(structOf({ identifier: text, type: reference, implicit: reference })),
  })
  return {
    leaf: createCodec(leaf, { compile: false }),
    extrinsic: createCodec(extrinsic, { compile: false }),
  }
})

const isInlined = (def: TypeDef): boolean =>
  def.type === 'Primitive' || def.type === 'Compact' || (Array.isArray(def.value) && def.value.length === 0)

function hashNodes(leaves: Uint8Array[]): Uint8Array[] {
  if (leaves.length === 0) return [new Uint8Array(32)]
  const nodes = [...new Array(leaves.length - 1), ...leaves.map((leaf) => blake3(leaf))]
  for (let i = leaves.length - 2; i >= 0; i--) nodes[i] = blake3(concat(nodes[2 * i + 1], nodes[2 * i + 2]))
  return nodes
}

export const merkleTreeOf: (context: Context) => MerkleTree = /* @__PURE__ */ memoize(
  ({ index, registry }: Context): MerkleTree => {
    // v16 may order its types differently, and would give a digest that the runtime does not have.
    if (index.version !== 15)
      fail(
        'unsupported',
        `Runtimes hash metadata v15, and this is v${index.version}: load v15, from Metadata_metadata_at_version(15)`,
      )
    const extrinsic = index.section('extrinsic')
    const [address, call, signature] = [extrinsic.address, extrinsic.call, extrinsic.signature] as number[]
    const reached = new Set([
      address,
      call,
      signature,
      ...extrinsic.extensions.flatMap(({ type, implicit }) => [type, implicit]),
    ])
    const types = new Map<number, TypeEntry>()
    for (const id of reached) {
      const entry = index.type(id)
      types.set(id, entry)
      if (entry.def.type !== 'Compact' && entry.def.type !== 'BitSequence')
        for (const member of memberIds(entry.def)) reached.add(member)
    }
    const kept = [...types.values()].filter(({ def }) => !isInlined(def)).sort((a, b) => a.id - b.id)
    const newIds = new Map(kept.map(({ id }, position) => [id, position]))

    function reference(id: number): object {
      const { def } = types.get(id) as TypeEntry
      if (def.type === 'Primitive') return def.value
      if (def.type !== 'Compact')
        return isInlined(def) ? { type: 'void' } : { type: 'id', value: newIds.get(id) }
      const shape = resolveShape(registry.shape(id))
      return { type: shape.kind === 'compact' ? `compact${shape.bits}` : 'void' }
    }

    const fieldsOf = (fields: FieldEntry[]): object[] =>
      fields.map(({ name, type, typeName }) => ({ name, type: reference(type), typeName }))

    function definitions({ id, def }: TypeEntry): { variant?: number; value: unknown }[] {
      switch (def.type) {
        case 'Composite':
          return [{ value: fieldsOf(def.value) }]
        case 'Variant':
          return [...def.value]
            .sort((a, b) => a.index - b.index)
            .map(({ name, fields, index: variant }) => ({
              variant,
              value: { name, fields: fieldsOf(fields), index: variant },
            }))
        case 'Sequence':
          return [{ value: reference(def.value) }]
        case 'Array':
          return [{ value: { length: def.value.length, type: reference(def.value.type) } }]
        case 'Tuple':
          return [{ value: def.value.map(reference) }]
        default: {
          const { store, order } = resolveShape(registry.shape(id)) as BitsShape
          return [{ value: { storeBytes: store / 8, lsbFirst: order === 'lsb' } }]
        }
      }
    }

    const leaves: Uint8Array[] = []
    const positions = new Map<string, number>()
    for (const entry of kept)
      for (const { variant, value } of definitions(entry)) {
        const key = `${entry.id}.${variant}`
        if (positions.has(key)) refuseMetadata(`Type ${entry.id} has two variants of the same index`)
        positions.set(key, leaves.length)
        leaves.push(
          treeCodecs().leaf.encode({
            path: entry.path,
            def: { type: entry.def.type, value },
            id: newIds.get(entry.id),
          }),
        )
      }

    return {
      types,
      leaves,
      leafOf: (id, variant) => positions.get(`${id}.${variant}`),
      nodes: hashNodes(leaves),
      extrinsicMetadata: treeCodecs().extrinsic.encode({
        version: extrinsic.version,
        address: reference(address),
        call: reference(call),
        signature: reference(signature),
        extensions: extrinsic.extensions.map(({ identifier, type, implicit }) => ({
          identifier,
          type: reference(type),
          implicit: reference(implicit),
        })),
      }),
    }
  },
)
