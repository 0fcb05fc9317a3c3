import { isBytes } from '../core/bytes'
import { expected } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'
import { once } from '../core/memo'
import { nibblesOf } from '../trie/node'

// The states that a call can run on. A child trie's keys lie in the one flat key space, after its own prefixed key.

import { CHILD_PREFIX, type State } from '../trie/proof'

/** A state as `readProof` gives it, or a whole one as a `Map` from hex key to value. */
export type StateInput = State | ReadonlyMap<string, BytesLike | null | undefined>

/** Sizes at which a map's keys were last found sound, so that a further call need not read them all. */
const checked = /* @__PURE__ */ new WeakMap<object, number>()

function mapState(map: ReadonlyMap<string, BytesLike | null | undefined>): State {
  if (checked.get(map) !== map.size)
    // Any other spelling would never be found, and so pass for absent.
    for (const key of map.keys())
      if (typeof key !== 'string' || key.length % 2 || !/^0x[\da-f]*$/.test(key))
        expected('lower-case hex with 0x for each key of the state', key, 'invalid-argument')
  checked.set(map, map.size)
  const sorted = once(() => [...map.keys()].filter((key) => (map.get(key) ?? null) !== null).sort())
  const under = (prefix: string): State => ({
    get(key) {
      const value = map.get(prefix + nibblesOf(key)) ?? null
      return value === null ? null : toBytes(value)
    },
    nextKey(key) {
      const keys = sorted()
      const next = keys[indexAfter(keys, prefix + nibblesOf(key))]
      return next?.startsWith(prefix) ? toBytes(`0x${next.slice(prefix.length)}`) : null
    },
    child: (childKey) => under(`0x${CHILD_PREFIX}${nibblesOf(childKey)}`),
  })
  return under('0x')
}

/** The position of the first key after `key`. */
export function indexAfter(sorted: readonly string[], key: string): number {
  let [low, high] = [0, sorted.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (sorted[middle] > key) high = middle
    else low = middle + 1
  }
  return low
}

/** A caller's own state may answer in hex, or by mistake with a promise. */
function givenState(state: State): State {
  const answer = (value: unknown, method: string): Uint8Array | null =>
    value === null || value === undefined
      ? null
      : isBytes(value) || typeof value === 'string'
        ? toBytes(value as BytesLike)
        : expected(`bytes, hex or null, at once, from the state's ${method}`, value, 'invalid-argument')
  return {
    get: (key) => answer(state.get(key), 'get'),
    nextKey: (key) => answer(state.nextKey(key), 'nextKey'),
    child: state.child && ((childKey) => stateOf(state.child?.(childKey) as State)),
  }
}

export function stateOf(input: StateInput): State {
  const { get, nextKey, keys } = (input ?? {}) as Partial<State & Map<string, unknown>>
  if (typeof get === 'function' && typeof nextKey === 'function') return givenState(input as State)
  if (typeof get === 'function' && typeof keys === 'function')
    return mapState(input as Map<string, BytesLike>)
  return expected("a state: readProof's result, or a Map from hex key to value", input, 'invalid-argument')
}
