// How a single value reads in a review.

import { isBytes } from '../core/bytes'
import { printable } from '../core/errors'
import { toHex } from '../core/hex'
import { fromUtf8 } from '../core/text'
import type { Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import type { LeafShape, Shape } from '../scale/shape'
import { decimalText } from './amounts'

export interface LeafText {
  text: string
  note?: string
}

const quoted = (text: string): string => printable(JSON.stringify(text))

function bytesText(bytes: Uint8Array): LeafText {
  const text = fromUtf8(bytes)
  const isText = text && !/[^\P{Cc}\t\n\r]|\ufffd/u.test(text)
  return { text: toHex(bytes), ...(isText && { note: quoted(text) }) }
}

export function leafText(shape: LeafShape, value: Untyped): LeafText {
  if (isBytes(value)) return bytesText(value)
  switch (shape.kind) {
    case 'unit':
      return { text: '()' }
    case 'str':
    case 'char':
      return { text: quoted(value) }
    case 'vote':
      return { text: `${value.aye ? 'Aye' : 'Nay'}, conviction ${value.conviction}` }
    case 'era':
      return { text: value.value ? `period ${value.value.period}, phase ${value.value.phase}` : value.type }
    default:
      return { text: Array.isArray(value) ? `[${value.join()}]` : String(value) }
  }
}

/** How many of each type's units make one percent, as a power of ten. */
const PERCENT_DECIMALS = new Map([
  ['Percent', 0],
  ['Permill', 4],
  ['Perbill', 7],
  ['Perquintill', 16],
])

/** A `Perbill` or one of its kin as a percentage. */
export function percentText({ index }: Context, type: Shape, value: bigint): string | undefined {
  if (type.kind !== 'lazy' || type.id === undefined) return undefined
  const { def, path: own } = index.type(type.id)
  const path = def.type === 'Compact' ? index.path(def.value) : own
  if (path.at(-2) !== 'per_things') return undefined
  const decimals = PERCENT_DECIMALS.get(path[path.length - 1])
  if (decimals !== undefined) return `${decimalText(value, decimals)}%`
  if (path.at(-1) !== 'PerU16') return undefined
  const parts = value * 1_000_000n
  return `${parts % 65535n ? 'about ' : ''}${decimalText(parts / 65535n, 4)}%`
}
