// The layout of metadata, written once as shapes. Scanning, decoding and encoding all walk it.
import { STORAGE_HASHERS } from '../hash/hashers'
import { enumOf, optionOf, type Shape, type StructShape, sequenceOf, structOf, uint } from '../scale/shape'
import { PRIMITIVES } from './types'

export interface Schema {
  root: StructShape
  type: Shape
  pallet: Shape
}

const schemas: Schema[] = []

export function schemaOf(version: number): Schema {
  schemas[version] ??= buildSchema(version)
  return schemas[version]
}

const namesOf = (names: readonly string[]): Shape =>
  enumOf(Object.fromEntries(names.map((name) => [name, undefined])))

function buildSchema(version: number): Schema {
  const since = (first: number, fields: Record<string, Shape>): Record<string, Shape> =>
    version >= first ? fields : {}
  const until = (last: number, fields: Record<string, Shape>): Record<string, Shape> =>
    version <= last ? fields : {}
  const listOf = (fields: Record<string, Shape>): Shape => sequenceOf(structOf(fields))

  const name: Shape = { kind: 'str' }
  const bytes: Shape = { kind: 'bytes' }
  const id: Shape = { kind: 'compact', bits: 32 }
  const index = uint(8)
  const docs = sequenceOf(name)

  const fields = listOf({ name: optionOf(name), type: id, typeName: optionOf(name), docs })
  const type = structOf({
    id,
    path: docs,
    params: listOf({ name, type: optionOf(id) }),
    def: enumOf({
      Composite: fields,
      Variant: listOf({ name, fields, index, docs }),
      Sequence: id,
      Array: structOf({ length: uint(32), type: id }),
      Tuple: sequenceOf(id),
      Primitive: namesOf(PRIMITIVES),
      Compact: id,
      BitSequence: structOf({ store: id, order: id }),
    }),
    docs,
  })

  const deprecation = enumOf({
    NotDeprecated: undefined,
    DeprecatedWithoutNote: undefined,
    Deprecated: structOf({ note: name, since: optionOf(name) }),
  })
  const deprecated = since(16, { deprecation })
  const variantDeprecation: Shape = { kind: 'enum', variants: deprecation.variants.slice(1) }
  const palletEnum = optionOf(
    structOf({
      type: id,
      ...since(16, { deprecations: listOf({ index, deprecation: variantDeprecation }) }),
    }),
  )
  const method = { name, inputs: listOf({ name, type: id }), output: id, docs, ...deprecated }
  const entries = listOf({
    name,
    modifier: namesOf(['Optional', 'Default']),
    type: enumOf({
      Plain: id,
      Map: structOf({ hashers: sequenceOf(namesOf(Object.keys(STORAGE_HASHERS))), key: id, value: id }),
    }),
    default: bytes,
    docs,
    ...deprecated,
  })
  const pallet = structOf({
    name,
    storage: optionOf(structOf({ prefix: name, entries })),
    calls: palletEnum,
    event: palletEnum,
    constants: listOf({ name, type: id, value: bytes, docs, ...deprecated }),
    error: palletEnum,
    ...since(16, {
      associatedTypes: listOf({ name, type: id, docs }),
      viewFunctions: listOf({ id: { kind: 'fixedBytes', length: 32 }, ...method }),
    }),
    index,
    ...since(15, { docs }),
    ...deprecated,
  })

  const root = structOf({
    types: sequenceOf(type),
    pallets: sequenceOf(pallet),
    extrinsic: structOf({
      ...until(14, { type: id }),
      ...until(15, { version: index }),
      ...since(16, { versions: bytes }),
      ...since(15, { address: id, call: id, signature: id, ...until(15, { extra: id }) }),
      ...since(16, { extensionVersions: listOf({ version: index, indices: sequenceOf(id) }) }),
      extensions: listOf({ identifier: name, type: id, implicit: id }),
    }),
    ...until(15, { runtimeType: id }),
    ...since(15, {
      apis: listOf({ name, methods: listOf(method), docs, ...since(16, { version: id }), ...deprecated }),
      outerEnums: structOf({ call: id, event: id, error: id }),
      custom: listOf({ name, type: id, value: bytes }),
    }),
  })
  return { root, type, pallet }
}
