import { ACCOUNT20_SHAPE, toAccountId } from '../address/account'
import { unknownName } from '../core/checks'
import { fail, tolerating } from '../core/errors'
import { hexAt, toBytes } from '../core/hex'
import { once } from '../core/memo'
import { decodeWhole } from '../scale/decoder'
import { Reader } from '../scale/reader'
import {
  type AccountShape,
  type BitsShape,
  containsItself,
  type IntBits,
  type LazyShape,
  membersOf,
  optionOf,
  resolveShape,
  type Shape,
  sequenceOf,
  UNIT,
  uint,
} from '../scale/shape'
import { refuseMetadata } from './input'
import type { MetadataIndex } from './metadata-index'
import type { FieldEntry, TypeDef, TypeEntry, VariantEntry } from './types'

/** XCM spells an account as plain bytes. They decode as such, and an address is taken for them. */
function takeAddressAsId(fields: Shape | undefined): void {
  const id = fields?.kind === 'struct' && fields.fields.find(({ name }) => name === 'id')
  const bytes = id ? resolveShape(id.shape) : undefined
  if (!id || bytes?.kind !== 'fixedBytes' || bytes.length !== 32) return
  const accept = (value: string | Uint8Array): string | Uint8Array =>
    typeof value === 'string' && !value.startsWith('0x') ? toAccountId(value, 32) : value
  id.shape = { ...(id.shape as LazyShape), get: once(() => ({ ...bytes, accept })) }
}

/** Turns type ids into shapes, each on first use. This is the one place that knows the special types. */
export class Registry {
  private readonly index: MetadataIndex
  private readonly account32: AccountShape
  private readonly shapes = new Map<number, LazyShape>()
  private readonly building = new Set<number>()
  private readonly callId: () => number | undefined
  private paths: string[] | undefined

  constructor(index: MetadataIndex, account32: AccountShape, callId: () => number | undefined) {
    this.callId = callId
    this.index = index
    this.account32 = account32
  }

  shape(id: number): LazyShape {
    let shape = this.shapes.get(id)
    if (!shape) {
      shape = { kind: 'lazy', id, get: once(() => this.buildOnce(id)) }
      this.shapes.set(id, shape)
    }
    return shape
  }

  /** The id for an id, a whole path such as `sp_runtime::DispatchError`, or the end of one. */
  find(idOrPath: number | string): number {
    const { index } = this
    const count = index.typeStarts.length
    if (typeof idOrPath === 'number')
      return idOrPath in index.typeStarts
        ? idOrPath
        : fail('not-found', `Unknown type id ${idOrPath}. The metadata has ${count} types`)
    this.paths ??= index.typeStarts.map((_, id) => index.path(id).join('::'))
    const { paths } = this
    const matching = (test: (path: string) => boolean): number[] =>
      paths.flatMap((path, id) => (path && test(path) ? id : []))
    let ids = matching((path) => path === idOrPath)
    if (!ids.length) ids = matching((path) => typeof idOrPath === 'string' && path.endsWith(`::${idOrPath}`))
    if (ids.length > 1)
      fail(
        'not-found',
        `The path ${idOrPath} names several types. Give one id: ${ids.map((id) => `${id} (${paths[id]})`).join(', ')}`,
      )
    return ids[0] ?? unknownName('not-found', 'type', idOrPath, paths.filter(Boolean))
  }

  /** The shape of the fields of a struct, a variant or an argument list. `undefined` where there are none. */
  fields(fields: readonly Omit<FieldEntry, 'docs'>[]): Shape | undefined {
    if (fields.length === 0) return undefined
    const names = new Set(fields.map((field) => field.name))
    // Fields that names cannot tell apart still work by position.
    if (!names.has(undefined) && names.size === fields.length)
      return {
        kind: 'struct',
        fields: fields.map(({ name, type, ...rest }) => ({
          name: name as string,
          shape: this.shape(type),
          ...rest,
        })),
      }
    const items = fields.map((field) => this.shape(field.type))
    return items.length === 1 ? items[0] : { kind: 'tuple', items }
  }

  private def(id: number): TypeDef {
    return this.index.type(id).def
  }

  private primitive(id: number): string | undefined {
    const def = this.def(id)
    return def.type === 'Primitive' ? def.value.type : undefined
  }

  private buildOnce(id: number): Shape {
    if (this.building.has(id)) containsItself()
    this.building.add(id)
    try {
      return this.build(this.index.type(id))
    } finally {
      this.building.delete(id)
    }
  }

  private build(entry: TypeEntry): Shape {
    const { def } = entry
    switch (def.type) {
      case 'Composite':
        return this.specialComposite(entry, def.value) ?? this.fields(def.value) ?? UNIT
      case 'Variant':
        return this.variants(entry, def.value)
      case 'Sequence':
        return this.primitive(def.value) === 'u8' ? { kind: 'bytes' } : sequenceOf(this.shape(def.value))
      case 'Array': {
        const { length, type } = def.value
        return this.primitive(type) === 'u8'
          ? { kind: 'fixedBytes', length }
          : { kind: 'array', length, item: this.shape(type) }
      }
      case 'Tuple':
        return def.value.length ? { kind: 'tuple', items: def.value.map((id) => this.shape(id)) } : UNIT
      case 'Primitive': {
        const kind = def.value.type
        if (kind === 'bool' || kind === 'char' || kind === 'str') return { kind }
        return { kind: 'int', bits: Number(kind.slice(1)) as IntBits, signed: kind[0] === 'i' }
      }
      case 'Compact':
        return this.compact(entry.id, def.value)
      case 'BitSequence': {
        const store = /^u(8|16|32|64)$/.exec(this.primitive(def.value.store) ?? '')
        const order = /^([LM]sb)0$/.exec(this.index.type(def.value.order).path.at(-1) ?? '')
        if (!store || !order)
          refuseMetadata(`Type ${entry.id} is a bit sequence of an unknown store or order`)
        return { kind: 'bits', store: Number(store[1]), order: order[1].toLowerCase() } as BitsShape
      }
    }
  }

  /** A compact wrapper is encoded as the integer inside it. */
  private compact(id: number, innerId: number): Shape {
    const seen = new Set<Shape>()
    let inner = resolveShape(this.shape(innerId))
    while (inner.kind === 'struct' || inner.kind === 'tuple') {
      const members = membersOf(inner)
      if (members.length !== 1) break
      if (seen.has(inner)) containsItself()
      seen.add(inner)
      inner = resolveShape(members[0])
    }
    if (inner.kind === 'unit') return UNIT
    if (inner.kind !== 'int' || inner.signed)
      refuseMetadata(`Type ${id} is a compact of something other than an unsigned integer`)
    return { kind: 'compact', bits: inner.bits }
  }

  private variants({ id, path }: TypeEntry, entries: VariantEntry[]): Shape {
    const distinct = (key: 'name' | 'index'): boolean =>
      new Set(entries.map((entry) => entry[key])).size === entries.length
    if (!distinct('name') || !distinct('index'))
      refuseMetadata(`Type ${id} has two variants of the same name or index`)
    const name = path.at(-1)
    const variants = entries.map(({ fields, ...rest }) => ({ ...rest, shape: this.fields(fields) }))
    const isVariant = (index: number, wanted: string, fieldCount: number): boolean => {
      const entry = entries.find((candidate) => candidate.index === index)
      return (
        entry?.name === wanted && entry.fields.length === fieldCount && entry.fields[0]?.name === undefined
      )
    }
    if (name === 'Option' && entries.length === 2 && isVariant(0, 'None', 0) && isVariant(1, 'Some', 1))
      return optionOf(variants.find((variant) => variant.index)?.shape as Shape)
    if (
      name === 'Era' &&
      entries.length === 256 &&
      entries.every(({ index, fields }) =>
        index
          ? isVariant(index, `Mortal${index}`, 1) && this.primitive(fields[0].type) === 'u8'
          : isVariant(0, 'Immortal', 0),
      )
    )
      return { kind: 'era' }
    if (name === 'RuntimeCall' || (name === 'Call' && id === this.callId()))
      return { kind: 'enum', variants, takesBytes: true }
    if (name === 'Junction')
      for (const variant of variants) if (variant.name === 'AccountId32') takeAddressAsId(variant.shape)
    const takesAccount =
      name === 'MultiAddress' && variants.some((variant) => variant.name === 'Id' && variant.shape)
    return takesAccount ? { kind: 'enum', variants, shorthand: 'Id' } : { kind: 'enum', variants }
  }

  /** An extrinsic's type reads as bytes, whose length is the prefix that a node's extrinsics already have. */
  private withoutLengthPrefix(bytes: Uint8Array): Uint8Array {
    const r = new Reader(bytes)
    const isPrefixed =
      tolerating(false, () => r.compact() === r.end - r.at) && [4, 5, 0x84, 0x45].includes(bytes[r.at])
    // Only a bare v5 extrinsic can start like its own length.
    const isBare = (): unknown =>
      bytes[0] === 5 &&
      tolerating(false, () => decodeWhole(this.shape(this.callId() as number), bytes.subarray(1)))
    return isPrefixed && !isBare() ? bytes.subarray(r.at) : bytes
  }

  private specialComposite({ path }: TypeEntry, fields: FieldEntry[]): Shape | undefined {
    const name = path.at(-1) ?? ''
    const plain = this.fields(fields)
    if (name.endsWith('SessionKeys') && plain?.kind === 'struct') return { ...plain, takesBytes: true }
    if (name.endsWith('Extrinsic') && plain?.kind === 'lazy' && plain.get().kind === 'bytes')
      return { kind: 'bytes', accept: (value) => this.withoutLengthPrefix(toBytes(value)) }
    if (fields.length === 2) {
      const [first, second] = fields.map((field) => field.type)
      if (name === 'WrapperOpaque' || name === 'WrapperKeepOpaque') {
        const length = this.def(first)
        if (length.type !== 'Compact' || this.primitive(length.value) !== 'u32') return undefined
        return name === 'WrapperOpaque' ? { kind: 'framed', inner: this.shape(second) } : { kind: 'bytes' }
      }
      if (
        path.join() === 'Duration' &&
        !fields[0].name &&
        this.primitive(first) === 'u64' &&
        this.primitive(second) === 'u32'
      )
        return { kind: 'tuple', items: [uint(64), { ...uint(32), max: 999_999_999 }] }
    }
    if (
      fields.length !== 1 ||
      !/^(AccountId(32|20)|H160|U256|Vote|BTree(Map|Set)|NonZero[UI]\d+)$/.test(name)
    )
      return undefined
    const def = this.def(fields[0].type)
    if (def.type === 'Sequence') {
      if (name === 'BTreeSet') return { kind: 'set', item: this.shape(def.value) }
      const pair = this.def(def.value)
      if (name !== 'BTreeMap' || pair.type !== 'Tuple' || pair.value.length !== 2) return undefined
      return {
        kind: 'map',
        item: { kind: 'tuple', items: [this.shape(pair.value[0]), this.shape(pair.value[1])] },
      }
    }
    if (fields[0].name !== undefined) return undefined
    const inner = resolveShape(this.shape(fields[0].type))
    // An EVM address decodes as plain bytes, but one in mixed case must pass its checksum.
    if (inner.kind === 'fixedBytes' && name === 'H160' && inner.length === 20)
      return { ...ACCOUNT20_SHAPE, format: (bytes, at) => hexAt(bytes, at, 20) }
    if (inner.kind === 'fixedBytes' && name === `AccountId${inner.length}`)
      return inner.length === 32 ? this.account32 : ACCOUNT20_SHAPE
    if (
      name === 'U256' &&
      def.type === 'Array' &&
      def.value.length === 4 &&
      this.primitive(def.value.type) === 'u64'
    )
      return uint(256)
    if (inner.kind !== 'int') return undefined
    if (name.startsWith('NonZero')) return { ...inner, nonZero: true }
    return path.slice(-2).join() === 'vote,Vote' && inner.bits === 8 && !inner.signed
      ? { kind: 'vote' }
      : undefined
  }
}
