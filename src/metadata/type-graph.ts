import type { MetadataIndex } from './metadata-index'
import type { MethodEntry, PalletEntry, TypeDef } from './types'

type MapId = (id: number) => number

const mapType = <T extends { type: number }>(item: T, map: MapId): T => ({ ...item, type: map(item.type) })

/** A definition with each id that it refers to replaced, in order. */
export function mapDef(def: TypeDef, map: MapId): TypeDef {
  switch (def.type) {
    case 'Composite':
      return { ...def, value: def.value.map((field) => mapType(field, map)) }
    case 'Variant':
      return {
        ...def,
        value: def.value.map((variant) => ({
          ...variant,
          fields: variant.fields.map((field) => mapType(field, map)),
        })),
      }
    case 'Sequence':
    case 'Compact':
      return { ...def, value: map(def.value) }
    case 'Array':
      return { ...def, value: mapType(def.value, map) }
    case 'Tuple':
      return { ...def, value: def.value.map((id) => map(id)) }
    case 'BitSequence':
      return { ...def, value: { store: map(def.value.store), order: map(def.value.order) } }
    case 'Primitive':
      return def
  }
}

export const mapMethod = <T extends MethodEntry>(method: T, map: MapId): T => ({
  ...method,
  inputs: method.inputs.map((input) => mapType(input, map)),
  output: map(method.output),
})

export function mapPallet(pallet: PalletEntry, map: MapId): PalletEntry {
  const { storage, calls, event, error, constants, associatedTypes, viewFunctions } = pallet
  return {
    ...pallet,
    storage: storage && {
      ...storage,
      entries: storage.entries.map(({ type, ...item }) => ({
        ...item,
        type:
          type.type === 'Plain'
            ? { ...type, value: map(type.value) }
            : { ...type, value: { ...type.value, key: map(type.value.key), value: map(type.value.value) } },
      })),
    },
    calls: calls && mapType(calls, map),
    event: event && mapType(event, map),
    error: error && mapType(error, map),
    constants: constants.map((constant) => mapType(constant, map)),
    ...(associatedTypes && { associatedTypes: associatedTypes.map((each) => mapType(each, map)) }),
    ...(viewFunctions && { viewFunctions: viewFunctions.map((view) => mapMethod(view, map)) }),
  }
}

/** The ids that a mapping function is asked about. */
export function idsOf(walk: (map: MapId) => unknown): number[] {
  const ids: number[] = []
  walk((id) => ids.push(id))
  return ids
}

export const memberIds = (def: TypeDef): number[] => idsOf((map) => mapDef(def, map))
export const palletTypeIds = (pallet: PalletEntry): number[] => idsOf((map) => mapPallet(pallet, map))

/** The defined types that `roots` lead to, themselves included, in order. */
export function reachableIds(index: MetadataIndex, roots: readonly number[]): number[] {
  const ids = new Set(roots)
  for (const id of ids)
    if (id in index.typeStarts) for (const member of memberIds(index.type(id).def)) ids.add(member)
  return [...ids].filter((id) => id in index.typeStarts).sort((a, b) => a - b)
}
