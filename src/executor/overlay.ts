import { type ByteArray, isBytes } from '../core/bytes'
import { fail, tolerating } from '../core/errors'
import { type Hex, toHex } from '../core/hex'
import { once } from '../core/memo'
import { compactBytes } from '../scale/lengths'

// A call's changes, over a state that stays as it is.

import { Reader } from '../scale/reader'
import { CHILD_PREFIX, type State } from '../trie/proof'
import { indexAfter } from './state'

/** What a call wrote, by hex key. `null` is a key that it removed. */
export type Changes = Map<Hex, ByteArray | null>

/** A list that has been appended to. Joining it each time would make a long batch's events quadratic. */
interface Appended {
  count: number
  item: Uint8Array
  before?: Appended
}

type Value = Uint8Array | Appended | null

/** No block holds this much, so only a runaway loop gets here. */
const MAX_WRITTEN = 2 ** 27
/** Roughly the memory of a write, beside its bytes. */
const WRITE_COST = 200

function joined(value: Value): Uint8Array | null {
  if (!value || isBytes(value)) return value
  const items: Uint8Array[] = []
  for (let part: Appended | undefined = value; part; part = part.before) items.push(part.item)
  items.push(compactBytes(value.count))
  const bytes = new Uint8Array(items.reduce((sum, { length }) => sum + length, 0))
  items.reduceRight((at, item) => {
    bytes.set(item, at)
    return at + item.length
  }, 0)
  return bytes
}

/** As in Rust, a value that is no list is replaced by one. */
function asList(value: Value): Appended | undefined {
  if (!isBytes(value)) return value ?? undefined
  const r = new Reader(value)
  return tolerating(undefined, () => ({ count: r.compact(), item: value.subarray(r.at) }))
}

/** The main trie or one child trie. */
export class TrieOverlay {
  readonly written = new Map<Hex, Value>()
  /** Every key that was ever written, in order. It is made only once the runtime iterates. */
  private sorted: Hex[] | undefined
  private readonly state: () => State
  private readonly journal: (undo: () => void, size: number) => void

  constructor(state: () => State, journal: TrieOverlay['journal']) {
    this.state = state
    this.journal = journal
  }

  private held(key: Hex): Value {
    const value = this.written.get(key)
    return value === undefined ? this.state().get(key) : value
  }

  get(key: Hex): Uint8Array | null {
    return joined(this.held(key))
  }

  set(key: Hex, value: Value): void {
    const before = this.written.get(key)
    if (before === undefined) this.sorted?.splice(indexAfter(this.sorted, key), 0, key)
    this.written.set(key, value)
    this.journal(
      () => (before === undefined ? this.written.delete(key) : this.written.set(key, before)),
      key.length + (isBytes(value) ? value : (value?.item ?? [])).length,
    )
  }

  append(key: Hex, item: Uint8Array): void {
    const before = asList(this.held(key))
    this.set(key, { count: (before?.count ?? 0) + 1, item, before })
  }

  private storedAfter(key: Hex): Hex | undefined {
    const next = this.state().nextKey(key)
    if (next && toHex(next) <= key)
      fail('invalid-argument', "The state's nextKey gave a key that is not after the one asked")
    return next ? toHex(next) : undefined
  }

  nextKey(key: Hex): Hex | undefined {
    this.sorted ??= [...this.written.keys()].sort()
    let i = indexAfter(this.sorted, key)
    while (i < this.sorted.length && !this.written.get(this.sorted[i])) i++
    const own: Hex | undefined = this.sorted[i]
    let stored = this.storedAfter(key)
    while (stored && !(own && own <= stored) && this.written.get(stored) === null)
      stored = this.storedAfter(stored)
    return own && !(stored && stored < own) ? own : stored
  }

  /** As in Rust, the limit and the count are of the state's keys alone, even those that were removed already. */
  clearPrefix(prefix: Hex, limit = Number.POSITIVE_INFINITY): { count: number; isDone: boolean } {
    for (const [key, value] of this.written) if (value && key.startsWith(prefix)) this.set(key, null)
    let count = 0
    let key = this.state().get(prefix) ? prefix : this.storedAfter(prefix)
    for (; key?.startsWith(prefix); key = this.storedAfter(key), count++) {
      if (count === limit) return { count, isDone: false }
      this.set(key, null)
    }
    return { count, isDone: true }
  }

  /** It needs the whole state. */
  entries(): Map<Hex, Uint8Array> {
    const entries = new Map<Hex, Uint8Array>()
    for (let key: Hex | undefined = '0x'; key; key = this.nextKey(key)) {
      const value = this.get(key)
      if (value) entries.set(key, value)
    }
    return entries
  }
}

export class Overlay {
  readonly main: TrieOverlay
  readonly children = new Map<Hex, TrieOverlay>()
  private readonly state: State
  /** For each open transaction, what would undo it. */
  private readonly transactions: (() => void)[][] = []
  private size = 0

  constructor(state: State) {
    this.state = state
    this.main = new TrieOverlay(() => state, this.journal)
  }

  private readonly journal = (undo: () => void, size: number): void => {
    this.size += size + WRITE_COST
    if (this.size > MAX_WRITTEN)
      fail('limit-exceeded', 'The runtime wrote more than 128 MiB to storage, and was stopped')
    this.transactions.at(-1)?.push(undo)
  }

  child(childKey: Hex): TrieOverlay {
    const open = (): State =>
      this.state.child?.(childKey) ??
      fail('unsupported', 'The runtime reads a child trie, and the state has no child()')
    const child = this.children.get(childKey) ?? new TrieOverlay(once(open), this.journal)
    this.children.set(childKey, child)
    return child
  }

  start(): void {
    this.journal(() => {}, 0)
    this.transactions.push([])
  }

  finish(keeps: boolean): void {
    const undos =
      this.transactions.pop() ??
      fail('runtime-failed', 'The runtime closed a storage transaction that it had not opened')
    if (keeps) for (const undo of undos) this.transactions.at(-1)?.push(undo)
    else for (const undo of undos.reverse()) undo()
  }

  changes(): Changes {
    // A node drops the transactions that a call leaves open.
    while (this.transactions.length) this.finish(false)
    const changes: Changes = new Map()
    for (const [key, value] of this.main.written) changes.set(key, joined(value))
    for (const [childKey, { written }] of this.children)
      for (const [key, value] of written)
        changes.set(`0x${CHILD_PREFIX}${childKey.slice(2)}${key.slice(2)}`, joined(value))
    return changes
  }
}
