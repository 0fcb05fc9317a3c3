/** What the library keeps about an object that it hands out, where no caller can read it. */
export interface Hidden<V> {
  attach<O extends object>(owner: O, value: V): O
  of(owner: unknown): V | undefined
}

/**
 * A `WeakMap` would lose an owner that is wrapped in a proxy, as Vue's `reactive` does, and a property would come
 * back wrapped itself. So the owner gets a function that passes the value by the side, whoever calls it.
 */
export function hidden<V>(): Hidden<V> {
  const key = Symbol()
  let passed: V | undefined
  return {
    attach: (owner, value) =>
      Object.defineProperty(owner, key, {
        configurable: true,
        value: () => {
          passed = value
        },
      }),
    of(owner) {
      passed = undefined
      ;(owner as Record<symbol, () => void> | undefined)?.[key]?.()
      const value = passed
      passed = undefined
      return value
    },
  }
}
