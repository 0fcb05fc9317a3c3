/** The stable kinds of failure. `docs/errors.md` says when each occurs. */
export type ErrorCode =
  | 'invalid-value'
  | 'invalid-bytes'
  | 'unexpected-end'
  | 'trailing-bytes'
  | 'limit-exceeded'
  | 'invalid-metadata'
  | 'not-found'
  | 'invalid-address'
  | 'invalid-secret'
  | 'invalid-keystore'
  | 'wrong-password'
  | 'invalid-argument'
  | 'missing-input'
  | 'unsupported'
  | 'wrong-runtime'
  | 'bad-signature'
  | 'incomplete-proof'
  | 'invalid-code'
  | 'runtime-failed'
  | 'bad-evidence'
  | 'device-refused'

/** Field names, variant names and indices, from the root of a value inwards. */
export type Path = (string | number)[]

/** Every failure of this library. Its message holds no secret and no control character. */
export class SubscaleError extends Error {
  override readonly name: string = 'SubscaleError'
  readonly code: ErrorCode
  /** Where in the value the failure lies. Empty at the root, or where no value is involved. */
  readonly path: Path = []
  /** Where in the input a decoding failure lies. */
  readonly offset: number | undefined
  /** The message without its path and offset. */
  readonly reason: string

  constructor(code: ErrorCode, reason: string, offset?: number) {
    super()
    this.code = code
    this.offset = offset
    this.message = this.reason = printable(reason)
  }
}

export function fail(code: ErrorCode, reason: string, offset?: number): never {
  throw new SubscaleError(code, reason, offset)
}

/** Escapes what could move a terminal's cursor, hide text or reverse its direction. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu,
    (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`,
  )
}

/** Notes, while an error travels outwards, that it arose under `key`. */
export function within(error: unknown, key: string | number): unknown {
  if (error instanceof SubscaleError) error.path.unshift(key)
  return error
}

function formatPath(path: Readonly<Path>): string {
  const shown = path.length > 16 ? [...path.slice(0, 8), '…', ...path.slice(-8)] : path
  return printable(
    shown.map((key, i) => (typeof key === 'number' ? `[${key}]` : i ? `.${key}` : key)).join(''),
  )
}

/** Completes an error as it leaves the library: the message gains the path and the offset. */
export function located(error: unknown): unknown {
  // Only hostile types or a very high `maxDepth` exhaust the stack. Firefox calls it "too much recursion".
  if (
    error instanceof Error &&
    !(error instanceof SubscaleError) &&
    /call stack|recursion/i.test(error.message)
  )
    return new SubscaleError('limit-exceeded', 'The value is nested too deeply')
  if (error instanceof SubscaleError) {
    const place = [formatPath(error.path), error.offset === undefined ? '' : `byte ${error.offset}`]
    const where = place.filter(Boolean).join(', ')
    if (where) error.message = `${error.reason} (at ${where})`
  }
  return error
}

/** Runs one step of a walk, so that its errors carry `key` in their path. */
export function under<T>(key: string | number, step: () => T): T {
  try {
    return step()
  } catch (error) {
    throw within(error, key)
  }
}

/** Runs a whole walk, so that its errors leave complete. */
export function locating<T>(walk: () => T, key?: string): T {
  try {
    return key === undefined ? walk() : under(key, walk)
  } catch (error) {
    throw located(error)
  }
}

/** Says what came. Long strings and URIs are only measured, since they may be a misplaced secret. */
export function describe(value: unknown): string {
  if (typeof value === 'string')
    return value.length > 24 || value.includes('//')
      ? `a string of ${value.length} characters`
      : JSON.stringify(value)
  if (Array.isArray(value)) return `an array of ${value.length}`
  if (ArrayBuffer.isView(value)) return countBytes(value.byteLength)
  if (typeof value === 'bigint' && BigInt.asIntN(300, value) !== value)
    return 'an integer of 300 bits or more'
  if (typeof value === 'function') return 'a function'
  return value !== null && typeof value === 'object' ? 'an object' : String(value)
}

export function expected(what: string, value: unknown, code: ErrorCode = 'invalid-value'): never {
  return fail(code, `Expected ${what}, got ${describe(value)}`)
}

/** For work that goes on past a broken type. `onError` hears why it gave `fallback`. */
export function tolerating<T>(fallback: T, make: () => T, onError?: (error: SubscaleError) => void): T {
  try {
    return make()
  } catch (thrown) {
    const error = located(thrown)
    if (!(error instanceof SubscaleError)) throw error
    onError?.(error)
    return fallback
  }
}

export const countBytes = (count: number): string => `${count} byte${count === 1 ? '' : 's'}`
