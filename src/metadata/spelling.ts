// Names as people type them, put into the metadata's own spelling.

import { unknownName } from '../core/checks'

export const simplify = (name: string): string => name.toLowerCase().replace(/[_-]/g, '')

/** The items of that exact name, or else those that differ from it only in case and underscores. */
export function matching<T extends { name: string }>(items: readonly T[], name: string): T[] {
  const exact = items.filter((item) => item.name === name)
  return exact.length ? exact : items.filter((item) => simplify(item.name) === simplify(name))
}

export function only<T extends { name: string }>(items: readonly T[], name: string): T | undefined {
  const found = matching(items, name)
  return found.length === 1 ? found[0] : undefined
}

export function findSpelt<T extends { name: string }>(items: readonly T[], what: string, name: string): T {
  return (
    only(items, name) ??
    unknownName(
      'not-found',
      what,
      name,
      items.map((item) => item.name),
    )
  )
}
