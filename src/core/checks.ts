import { describe, type ErrorCode, expected, fail } from './errors'

/** Longer names are cut before they are compared or shown, which bounds the work on hostile ones. */
const LONGEST_NAME = 80

const simplify = (name: string): string => name.slice(0, LONGEST_NAME).toLowerCase().replaceAll('_', '')

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, i) => i)
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1]
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (a[i] === b[j] ? 0 : 1)))
    row = next
  }
  return row[b.length]
}

function nearest(name: string, known: readonly string[]): string | undefined {
  const wanted = simplify(name)
  let best: string | undefined
  let bestDistance = Math.max(2, wanted.length / 2) + 0.1
  for (const candidate of known) {
    const simple = simplify(candidate)
    const distance = editDistance(wanted, simple)
    // A name that only lacks its start or end is a likelier slip than one with as many wrong letters.
    const score = wanted.length > 2 && simple.includes(wanted) ? Math.min(distance, 1.5) : distance
    if (score < bestDistance) {
      best = candidate
      bestDistance = score
    }
  }
  return best
}

/** Fails for a name that is not among `known`, suggesting the nearest or listing a few. */
export function unknownName(code: ErrorCode, what: string, name: unknown, known: readonly string[]): never {
  if (typeof name !== 'string') expected(`the name of a ${what}`, name, code)
  const near = nearest(name, known)
  const listed = `${known.slice(0, 8).join(', ') || 'none'}${known.length > 8 ? ', …' : ''}`
  const hint = near === undefined ? `Known: ${listed}` : `Did you mean "${near}"?`
  // A phrase, a URI or a seed in the place of a name must not be repeated.
  const shown = /[\s/]|^0x.{32}/.test(name) || name.length > LONGEST_NAME ? '' : ` "${name}"`
  return fail(code, `Unknown ${what}${shown}. ${hint}`)
}

export type Fields = Record<string, unknown>

export function isRecord(value: unknown): value is Fields {
  return (
    typeof value === 'object' &&
    value !== null &&
    (value.constructor === Object || Object.prototype.toString.call(value) === '[object Object]')
  )
}

/** Checks that `value` is an object with no key outside `known`. */
export function checkKeys(
  value: unknown,
  known: readonly string[],
  what = 'field',
  code: ErrorCode = 'invalid-value',
): asserts value is Fields {
  if (!isRecord(value))
    // Text in the place of options may be a misplaced password.
    fail(
      code,
      `Expected an object with ${what}s ${known.join(', ')}, got ${typeof value === 'string' ? 'a string' : describe(value)}`,
    )
  for (const key in value) if (!known.includes(key)) unknownName(code, what, key, known)
}

/** Reads a field without mistaking `constructor` and its like, which every object inherits, for one. */
export function getField(record: Fields, name: string): unknown {
  return name in Object.prototype && !Object.hasOwn(record, name) ? undefined : record[name]
}

/** Sets a field. Plain assignment to `__proto__` would change the prototype instead. */
export function setField(record: Fields, name: string, value: unknown): void {
  if (name === '__proto__')
    Object.defineProperty(record, name, { value, writable: true, enumerable: true, configurable: true })
  else record[name] = value
}

/** `null`, `undefined` and `{}` all stand for "no fields". */
export function checkNoFields(value: unknown): void {
  if (value !== null && value !== undefined && !(isRecord(value) && Object.keys(value).length === 0))
    expected('no value', value)
}
