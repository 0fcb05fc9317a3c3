// Places in a decoded value or its JSON form, which are built alike. A path names variants as it does fields.

import { getField, isRecord } from '../core/checks'
import type { Path } from '../core/errors'
import type { Untyped } from './chain-types'

export interface Place {
  path: Path
  value: Untyped
  /** Puts another value there. */
  set(value: unknown): void
}

function step({ path, value: holder }: Place, key: string): Place[] {
  const place = (name: string | number, member = name): Place => ({
    path: [...path, name],
    value: holder[member],
    set: (value) => {
      holder[member] = value
    },
  })
  if (Array.isArray(holder))
    return holder.flatMap((_, i) => (key === '*' || key === String(i) ? place(i) : []))
  if (!isRecord(holder)) return []
  if (typeof holder.type === 'string' && (key === '*' || key === holder.type))
    return [place(holder.type, 'value')]
  return getField(holder, key) === undefined ? [] : [place(key)]
}

/** What a path reaches, where `*` is any index or variant. */
export const placesAt = (root: unknown, keys: Readonly<Path>): Place[] =>
  keys.reduce<Place[]>(
    (places, key) => places.flatMap((place) => step(place, String(key))),
    [{ path: [], value: root, set: () => {} }],
  )
