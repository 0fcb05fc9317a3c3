import { unknownName } from '../core/checks'
import { fail, located, SubscaleError } from '../core/errors'
import { decoderOf } from '../scale/decoder'
import { Reader } from '../scale/reader'
import { type Shape, sequenceOf, structOf } from '../scale/shape'
import { refuseMetadata } from './input'
import { type Schema, schemaOf } from './schema'
import { skipperOf } from './skip'
import type { Metadata, PalletEntry, TypeEntry } from './types'

const NAME: Shape = { kind: 'str' }
const TYPE_HEAD = /* @__PURE__ */ structOf({
  id: { kind: 'compact', bits: 32 },
  path: /* @__PURE__ */ sequenceOf(NAME),
})

/** Runs a read of metadata bytes, and blames its failures on the metadata. */
export function readingMetadata<T>(read: () => T): T {
  try {
    return read()
  } catch (error) {
    if (!(error instanceof SubscaleError) || error.offset === undefined) throw error
    const state = error.code === 'unexpected-end' ? 'cut off or damaged' : 'damaged'
    throw located(
      new SubscaleError('invalid-metadata', `The metadata is ${state}. ${error.reason}`, error.offset),
    )
  }
}

/** Checks metadata in one pass and notes where each part starts. Parts are decoded when asked for. */
export class MetadataIndex {
  readonly version: Metadata['version']
  readonly bytes: Uint8Array
  readonly typeStarts: number[] = []
  readonly palletNames: string[] = []
  private readonly schema: Schema
  private readonly palletStarts: number[] = []
  private readonly pallets: PalletEntry[] = []
  private readonly sections = new Map<string, [Shape, number]>()

  constructor(bytes: Uint8Array) {
    this.bytes = bytes
    this.version = bytes[4] as Metadata['version']
    this.schema = schemaOf(this.version)
    readingMetadata(() => this.scan())
  }

  type(id: number): TypeEntry {
    return this.read(
      this.schema.type,
      this.typeStarts[id] ?? refuseMetadata(`The metadata refers to type ${id}, which it does not define`),
    )
  }

  path(id: number): string[] {
    return this.read<TypeEntry>(TYPE_HEAD, this.typeStarts[id]).path
  }

  pallet(name: string): PalletEntry {
    return this.findPallet(name) ?? unknownName('not-found', 'pallet', name, this.palletNames)
  }

  findPallet(name: string): PalletEntry | undefined {
    const position = this.palletNames.indexOf(name)
    if (position < 0) return undefined
    this.pallets[position] ??= this.read(this.schema.pallet, this.palletStarts[position])
    return this.pallets[position]
  }

  allPallets(): PalletEntry[] {
    return this.palletNames.map((name) => this.pallet(name))
  }

  section<K extends 'extrinsic' | 'apis' | 'outerEnums'>(name: K): Metadata[K] {
    const place = this.sections.get(name)
    return (place && this.read(...place)) as Metadata[K]
  }

  private read<T>(shape: Shape, at: number): T {
    const reader = new Reader(this.bytes)
    reader.at = at
    return readingMetadata(() => decoderOf(shape)(reader) as T)
  }

  private scan(): void {
    const { typeStarts, palletStarts, schema } = this
    const r = new Reader(this.bytes)
    r.at = 5
    const skipType = skipperOf(schema.type)
    for (let id = 0, count = r.compact(); id < count; id++) {
      const start = r.at
      // Rust looks types up by position, so an id that says otherwise has no one meaning.
      if (r.compact() !== id) fail('invalid-bytes', `Type ${id} carries another id`, start)
      r.at = start
      typeStarts.push(start)
      skipType(r)
    }
    const names = new Set<string>()
    for (let left = r.compact(); left > 0; left--) {
      const start = r.at
      const name = decoderOf(NAME)(r) as string
      if (names.has(name)) fail('invalid-bytes', `Two pallets are named ${name}`, start)
      names.add(name)
      this.palletNames.push(name)
      r.at = start
      palletStarts.push(start)
      skipperOf(schema.pallet)(r)
    }
    for (const { name, shape } of schema.root.fields.slice(2)) {
      this.sections.set(name, [shape, r.at])
      skipperOf(shape)(r)
    }
    r.finish()
  }
}
