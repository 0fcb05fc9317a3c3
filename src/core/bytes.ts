// biome-ignore lint/suspicious/noTsIgnore: the error exists only before TypeScript 5.7
/** @ts-ignore Before TypeScript 5.7 the type takes no argument, and this is `any`. */
// biome-ignore lint/suspicious/noExplicitAny: only `any` both suits `Blob` and admits every other array
type OfAnyBuffer = Uint8Array<any>

/** The `Uint8Array` that this library gives. `Blob` and `fetch` take it, and any `Uint8Array` is one. */
export type ByteArray = string extends keyof OfAnyBuffer ? Uint8Array : OfAnyBuffer

export function isBytes(value: unknown): value is Uint8Array {
  // The second test admits arrays from another realm, such as a test sandbox or a frame.
  return (
    value instanceof Uint8Array ||
    (ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array')
  )
}

/** Bytes, or text that may stand for some. */
export const isBytesLike = (value: unknown): value is Uint8Array | string =>
  typeof value === 'string' || isBytes(value)

/** From any realm, like `isBytes`. */
export const isArrayBuffer = (value: unknown): value is ArrayBuffer =>
  (value as ArrayBuffer | undefined)?.[Symbol.toStringTag] === 'ArrayBuffer'

export function concat(...parts: readonly ArrayLike<number>[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0))
  let at = 0
  for (const part of parts) {
    bytes.set(part, at)
    at += part.length
  }
  return bytes
}

/** For public data only: the time taken depends on the bytes. */
export function sameBytes(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false
  return true
}

export const uint32At = (b: Uint8Array, at: number): number =>
  (b[at] | (b[at + 1] << 8) | (b[at + 2] << 16) | (b[at + 3] << 24)) >>> 0
