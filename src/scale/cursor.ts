import { fail } from '../core/errors'

export const DEFAULT_MAX_DEPTH = 256
const MAX_EMPTY_ELEMENTS = 2 ** 20

/** A position in bytes, with the limits that reading and writing share. */
export class Cursor {
  bytes: Uint8Array
  at = 0
  /** How many times a type may occur inside itself. */
  maxDepth: number
  emptyElements = 0
  bits = 0

  constructor(bytes: Uint8Array, maxDepth: number = DEFAULT_MAX_DEPTH) {
    this.bytes = bytes
    this.maxDepth = maxDepth
  }

  /** Zero-sized elements cost memory and time but no input, so they have a budget of their own. */
  countEmpty(count: number): void {
    this.emptyElements += count
    if (this.emptyElements > MAX_EMPTY_ELEMENTS)
      fail('limit-exceeded', `The value has more than ${MAX_EMPTY_ELEMENTS} zero-sized elements`)
  }
}

/** Wraps the reading or writing of one type, to count how often it is under way inside itself. */
export function limitDepth<C extends Cursor, R>(
  build: () => (cursor: C, value: unknown, depth: number) => R,
): (cursor: C, value?: unknown) => R {
  let step: ReturnType<typeof build> | undefined
  let depth = 0
  return (cursor, value) => {
    if (depth > cursor.maxDepth)
      fail('limit-exceeded', `The value is nested more than ${cursor.maxDepth} deep (option maxDepth)`)
    step ??= build()
    try {
      return step(cursor, value, depth++)
    } finally {
      depth--
    }
  }
}
