import { toHex } from '../core/hex'
import { utf8 } from '../core/text'
import { twox64 } from '../hash/twox'
import type { Context } from '../metadata/context'
import { memberIds } from '../metadata/type-graph'
import { typeName } from '../metadata/type-names'
import type { TypeEntry } from '../metadata/types'
import { diffShapes } from './shape-diff'

/** Always a plain identifier that starts with a capital, so it is no keyword. */
export function pascalCase(text: string): string {
  const name = (text.match(/[A-Za-z0-9]+/g) ?? [])
    .map((word) => word[0].toUpperCase() + word.slice(1))
    .join('')
  return /^[A-Z]/.test(name) ? name : `Type${name}`
}

/**
 * Names types by their path. Where several share one, their parameters tell them apart, and then a hash of
 * their members. No type id enters a name, so an upgrade leaves it as it was.
 */
export function nameTypes(
  { index, registry }: Context,
  entries: readonly TypeEntry[],
  reserved: readonly string[],
): Map<number, string> {
  const byPath = ({ path }: TypeEntry): string =>
    pascalCase(path.filter((part, i) => i === 0 || (part !== 'pallet' && part !== 'types')).join(' '))
  const byParams = (entry: TypeEntry): string =>
    [
      byPath(entry),
      ...entry.params.flatMap(({ type }) =>
        type === undefined ? [] : pascalCase(typeName(index, type, 3)).slice(0, 40),
      ),
    ].join('_')
  const byMembers = (entry: TypeEntry): string => {
    const fullName = (id: number): string =>
      `${id in index.typeStarts ? index.path(id) : ''} ${typeName(index, id)}`
    const members = [entry.path, ...memberIds(entry.def).map(fullName)].join()
    return `${byParams(entry)}_${toHex(twox64(utf8(members))).slice(2, 6)}`
  }

  const names = new Map<number, string>()
  const taken = new Set(reserved)
  const claim = (id: number, wanted: string): void => {
    let name = wanted
    // Each name has a twin for what encoding accepts.
    for (let n = 2; taken.has(name) || taken.has(`${name}Input`); n++) name = `${wanted}_${n}`
    taken.add(name).add(`${name}Input`)
    names.set(id, name)
  }
  const settle = (
    group: readonly TypeEntry[],
    [nameOf, ...finer]: ((entry: TypeEntry) => string)[],
  ): void => {
    const groups = new Map<string, TypeEntry[]>()
    for (const entry of group) {
      const name = nameOf(entry)
      groups.set(name, [...(groups.get(name) ?? []), entry])
    }
    for (const [name, members] of [...groups].sort(([a], [b]) => (a < b ? -1 : 1)))
      if (members.length > 1 && finer.length) settle(members, finer)
      else for (const { id } of members) claim(id, name)
  }
  // Rust repeats a type for parameters that metadata hides. Such twins share one name.
  const firsts = new Map<string, TypeEntry[]>()
  const twins = new Map<number, number>()
  for (const entry of entries) {
    const namesakes = firsts.get(byParams(entry)) ?? []
    const twin = namesakes.find(
      ({ id }) => diffShapes('', registry.shape(id), registry.shape(entry.id), new Set()).length === 0,
    )
    if (twin) twins.set(entry.id, twin.id)
    else firsts.set(byParams(entry), [...namesakes, entry])
  }
  settle([...firsts.values()].flat(), [byPath, byParams, byMembers])
  for (const [id, twin] of twins) names.set(id, names.get(twin) as string)
  return names
}
