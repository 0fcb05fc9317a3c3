import { tolerating } from '../core/errors'
import { memoize } from '../core/memo'
import type { MetadataIndex } from './metadata-index'

/** Parameters deeper than this, and names longer than this, are elided. */
const MAX_NESTING = 4
const MAX_LENGTH = 120

const namesOf = /* @__PURE__ */ memoize((_: MetadataIndex) => new Map<number, string>())

function spell(index: MetadataIndex, id: number, nesting: number): string {
  const { path, params, def } = index.type(id)
  const inner = (type: number): string => typeName(index, type, nesting + 1)
  if (def.type === 'Primitive') return def.value.type
  if (nesting > MAX_NESTING) return path.at(-1) ?? '…'
  switch (def.type) {
    case 'Sequence':
      return `Vec<${inner(def.value)}>`
    case 'Array':
      return `[${inner(def.value.type)}; ${def.value.length}]`
    case 'Tuple':
      return `(${def.value.map(inner).join(', ')}${def.value.length === 1 ? ',' : ''})`
    case 'Compact':
      return `Compact<${inner(def.value)}>`
    case 'BitSequence':
      return `BitVec<${inner(def.value.store)}, ${inner(def.value.order)}>`
    default: {
      const name = path.at(-1) ?? `Type${id}`
      const known = params.flatMap(({ type }) => (type === undefined ? [] : inner(type)))
      return known.length ? `${name}<${known.join(', ')}>` : name
    }
  }
}

/** A type as Rust would spell it, such as `Option<Vec<AccountId32>>`. It never fails. */
export function typeName(index: MetadataIndex, id: number, nesting = 0): string {
  const names = namesOf(index)
  const key = id * (MAX_NESTING + 2) + nesting
  let name = names.get(key)
  if (name === undefined) {
    name = tolerating(`Unknown${id}`, () => spell(index, id, nesting))
    if (name.length > MAX_LENGTH) name = `${name.slice(0, MAX_LENGTH)}…`
    names.set(key, name)
  }
  return name
}
