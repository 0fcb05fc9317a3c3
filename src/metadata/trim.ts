import type { ByteArray } from '../core/bytes'
import { isBytes } from '../core/bytes'
import { expected } from '../core/errors'
import { refuseMetadata } from './input'
import { decodeMetadata, encodeMetadata } from './metadata-codec'
import { outerEnumIds } from './outer-enums'
import { type AnyRuntime, contextOf } from './runtime'
import { idsOf, mapDef, mapMethod, mapPallet } from './type-graph'
import type { Metadata, TypeEntry } from './types'

type MapId = (id: number) => number

function withoutDocs<T>(data: T): T {
  if (Array.isArray(data)) return data.map(withoutDocs) as T
  if (typeof data !== 'object' || data === null || isBytes(data)) return data
  return Object.fromEntries(
    Object.entries(data).map(([key, value]) => [key, key === 'docs' ? [] : withoutDocs(value)]),
  ) as T
}

/** A copy in which those of `keys` that are present are mapped. */
const mapKeys = <T extends object>(data: T, keys: readonly string[], map: MapId): T =>
  Object.fromEntries(
    Object.entries(data).map(([key, value]) => [
      key,
      keys.includes(key) && value !== undefined ? map(value) : value,
    ]),
  ) as T

const mapEntry = (entry: TypeEntry, map: MapId): TypeEntry => ({
  ...entry,
  id: map(entry.id),
  // Peers read the parameters of some types, such as the extrinsic's.
  params: entry.params.map((param) => mapKeys(param, ['type'], map)),
  def: mapDef(entry.def, map),
})

/** Maps every id outside the type registry. */
function mapRoots(metadata: Metadata, map: MapId): Metadata {
  const { pallets, extrinsic, apis, outerEnums } = metadata
  return {
    ...mapKeys(metadata, ['runtimeType'], map),
    pallets: pallets.map((pallet) => mapPallet(pallet, map)),
    extrinsic: {
      ...mapKeys(extrinsic, ['type', 'address', 'call', 'signature', 'extra'], map),
      extensions: extrinsic.extensions.map((extension) => mapKeys(extension, ['type', 'implicit'], map)),
    },
    ...(apis && {
      apis: apis.map((api) => ({ ...api, methods: api.methods.map((method) => mapMethod(method, map)) })),
    }),
    ...(outerEnums && { outerEnums: mapKeys(outerEnums, ['call', 'event', 'error'], map) }),
  }
}

/**
 * Metadata of only these pallets and System, without docs or runtime APIs. It signs the same bytes, but its
 * RFC-78 digest is not the chain's.
 */
export function trimMetadata(runtime: AnyRuntime, pallets: readonly string[]): ByteArray {
  const context = contextOf(runtime)
  if (!Array.isArray(pallets)) expected('an array of pallet names', pallets, 'invalid-argument')
  // Signing reads the chain's version and limits from System.
  const names = new Set(['System', ...pallets.map((name) => context.index.pallet(name).name)])
  const metadata = decodeMetadata(context.index.bytes)
  metadata.pallets = metadata.pallets.filter(({ name }) => names.has(name))
  const hasViews = metadata.pallets.some(({ viewFunctions }) => viewFunctions?.length)
  if (metadata.apis)
    metadata.apis = metadata.apis.filter(({ name }) => hasViews && name === 'RuntimeViewFunction')
  if (metadata.custom) metadata.custom = []

  const entryOf = (id: number): TypeEntry =>
    metadata.types[id] ?? refuseMetadata(`The metadata refers to type ${id}, which it does not define`)
  const indices = new Set(metadata.pallets.map(({ index }) => index))
  for (const { def } of outerEnumIds(context).map(entryOf))
    if (def.type === 'Variant') def.value = def.value.filter(({ index }) => indices.has(index))

  const kept = new Set(idsOf((map) => mapRoots(metadata, map)))
  // polkadot-js finds the call type through this one, even in v15.
  for (const { id, path } of metadata.types) if (path.at(-1) === 'UncheckedExtrinsic') kept.add(id)
  for (const id of kept) for (const member of idsOf((map) => mapEntry(entryOf(id), map))) kept.add(member)
  const newIds = new Map([...kept].sort((a, b) => a - b).map((id, position) => [id, position]))
  const renumber = (id: number): number => newIds.get(id) as number
  const types = [...newIds.keys()].map((id) => mapEntry(entryOf(id), renumber))
  return encodeMetadata(withoutDocs({ ...mapRoots(metadata, renumber), types }))
}
