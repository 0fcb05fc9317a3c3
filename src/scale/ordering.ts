import { fail, under } from '../core/errors'
import { hexAt, toHex } from '../core/hex'
import { utf8 } from '../core/text'
import { decoderOf } from './decoder'
import { Reader } from './reader'
import { membersOf, resolveShape, type Shape } from './shape'
import type { Writer } from './writer'

/**
 * Reads a key into text that sorts as Rust's `Ord` sorts the key. Gives `undefined` for a type whose
 * order the metadata cannot show.
 */
function sortText(type: Shape, r: Reader): string | undefined {
  const shape = resolveShape(type)
  switch (shape.kind) {
    case 'int':
    case 'compact':
      // The offset makes every integer positive and of one width.
      return (BigInt(decoderOf(shape)(r) as bigint) + (3n << 256n)).toString(16)
    case 'unit':
    case 'bool':
      return String(decoderOf(shape)(r))
    case 'fixedBytes':
    case 'account':
      return hexAt(r.bytes, r.take(shape.length), shape.length)
    case 'str':
    case 'char':
    case 'bytes': {
      const value = decoderOf(shape)(r) as string | Uint8Array
      // The space sorts below every digit, which puts a prefix before what extends it.
      return `${toHex(typeof value === 'string' ? utf8(value) : value)} `
    }
    case 'struct':
    case 'tuple': {
      if (shape.kind === 'struct' && shape.fields.length > 1) return undefined
      let text = ''
      for (const member of membersOf(shape)) {
        const part = sortText(member, r)
        if (part === undefined) return undefined
        text += part
      }
      return text
    }
    default:
      return undefined
  }
}

/** Sorts the entries that begin at `starts` and end the writer's output, and refuses duplicate keys. */
export function sortEntries(w: Writer, key: Shape, starts: readonly number[]): void {
  const base = starts[0]
  const bytes = w.bytes.slice(base, w.at)
  const r = new Reader(bytes, w.maxDepth)
  const seen = new Set<string>()
  let ordered = true
  const entries = starts.map((start, i) => {
    const from = start - base
    r.at = from
    r.emptyElements = r.bits = 0
    let text = ordered ? sortText(key, r) : undefined
    if (text === undefined) {
      ordered = false
      r.at = from
      decoderOf(key)(r)
      text = hexAt(bytes, from, r.at - from)
    }
    if (seen.has(text)) under(i, () => fail('invalid-value', 'Duplicate key'))
    seen.add(text)
    return { text, from, to: (starts[i + 1] ?? w.at) - base }
  })
  if (!ordered) return
  w.at = base
  for (const { from, to } of entries.sort((a, b) => (a.text < b.text ? -1 : 1)))
    w.raw(bytes.subarray(from, to), to - from)
}
