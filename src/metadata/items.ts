// Calls, storage entries and the rest in one form, for listing and showing.
import type {
  FieldDescription,
  ItemDescription,
  MethodDescription,
  RuntimeDescription,
  TypeReference,
} from './describe'

export interface Item extends ItemDescription {
  kind: 'call' | 'storage' | 'event' | 'error' | 'constant' | 'view' | 'api'
  /** The pallet or the runtime API. */
  group: string
  index?: number
  /** Arguments, fields or keys. */
  fields: FieldDescription[]
  /** What it gives. */
  type?: TypeReference
}

export function itemsOf({ pallets, apis }: RuntimeDescription): Item[] {
  const method = ({ inputs, output, ...rest }: MethodDescription): Omit<Item, 'kind' | 'group'> => ({
    ...rest,
    fields: inputs,
    type: output,
  })
  const label = (kind: Item['kind'], group: string, items: Omit<Item, 'kind' | 'group'>[]): Item[] =>
    items.map((item) => ({ kind, group, ...item }))
  return [
    ...pallets.flatMap(({ name, calls, storage, events, errors, constants, viewFunctions }) => [
      ...label('call', name, calls),
      ...label(
        'storage',
        name,
        storage.map(({ keys, value, ...rest }) => ({
          ...rest,
          type: value,
          fields: keys.map(({ hasher, type }) => ({ name: hasher, type, docs: [] })),
        })),
      ),
      ...label('event', name, events),
      ...label('error', name, errors),
      ...label(
        'constant',
        name,
        constants.map((constant) => ({ ...constant, fields: [] })),
      ),
      ...label('view', name, viewFunctions.map(method)),
    ]),
    ...apis.flatMap((api) => label('api', api.name, api.methods.map(method))),
  ]
}

export const docLines = (docs: readonly string[]): string[] =>
  docs.flatMap((line) => line.replace(/^ /, '').split('\n'))

/** What an item's `type` is to it. */
export const resultLabel = ({ kind }: Item): string =>
  kind === 'storage' || kind === 'constant' ? 'value' : 'result'
