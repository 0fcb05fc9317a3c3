// A form's state is the value's JSON form, with text where the user has not finished.

import { isRecord } from '../core/checks'
import { toHex } from '../core/hex'
import { isAppsLink, pastedBytes } from '../core/pasted'
import { SubscaleError } from '../index'
import { fromTypedJson, type Typing } from '../metadata/typed-json'
import type { Token } from '../review/amounts'
import { typedAmount } from '../review/typing'
import { createCodec, resolveShape, type Shape } from '../scale/index'
import type { ResolvedShape } from '../scale/shape'
import { uint } from '../scale/shape'
import { attempt } from './attempt'
import { withoutReply } from './input'

/** Longer fixed arrays are edited as JSON. */
export const MAX_LISTED = 64

/** Nothing that matters has a default: an amount, a variant, a boolean or a vote must be chosen. */
export function emptyDraft(type: Shape): unknown {
  const shape = resolveShape(type)
  switch (shape.kind) {
    case 'unit':
    case 'option':
      return null
    case 'bytes':
      return '0x'
    case 'vote':
      return { aye: '', conviction: '' }
    case 'framed':
      return emptyDraft(shape.inner)
    case 'struct':
      return Object.fromEntries(shape.fields.map((field) => [field.name, emptyDraft(field.shape)]))
    case 'tuple':
      return shape.items.map(emptyDraft)
    case 'array':
      return shape.length > MAX_LISTED
        ? []
        : Array.from({ length: shape.length }, () => emptyDraft(shape.item))
    case 'enum': {
      const usual = shape.variants.find(({ name }) => name === shape.shorthand)
      return usual ? { type: usual.name, value: usual.shape && emptyDraft(usual.shape) } : { type: '' }
    }
    case 'bits':
    case 'sequence':
    case 'set':
    case 'map':
      return []
    default:
      return ''
  }
}

const NODE_NUMBERS = new WeakSet<Shape>()

/** An integer that a node gives, and so may be in hex. In an amount, hex could as well be SCALE's byte order. */
export function nodeNumber(bits: 32 | 64): Shape {
  const shape = uint(bits)
  NODE_NUMBERS.add(shape)
  return shape
}

/** Such numbers stand only in the signing parameters, which are structs and enums without lazy types. */
function withDecimals(shape: Shape | undefined, draft: unknown): unknown {
  if (shape && NODE_NUMBERS.has(shape))
    return /^0x[\da-f]{1,16}$/i.test(draft as string) ? BigInt(draft as string) : draft
  if (!isRecord(draft)) return draft
  if (shape?.kind === 'enum')
    return {
      ...draft,
      value: withDecimals(shape.variants.find(({ name }) => name === draft.type)?.shape, draft.value),
    }
  if (shape?.kind !== 'struct') return draft
  return Object.fromEntries(
    shape.fields.map((field) => [field.name, withDecimals(field.shape, draft[field.name])]),
  )
}

/** Hex is left for the codec to refuse, as in any other amount. */
export const inSmallestUnit = (text: string, token: Token | undefined): string =>
  /^0x/i.test(text) ? text : String(typedAmount(text, token))

/** `adjust` may change a copy of the draft before it is read. */
export function draftValue(
  typing: Typing,
  shape: Shape,
  draft: unknown,
  adjust?: (json: unknown) => void,
): unknown {
  return fromTypedJson(typing, createCodec(shape, { compile: false }), withDecimals(shape, draft), adjust)
}

/** What is wrong with this very field, leaving its members to speak for themselves. */
export function problemOf(
  typing: Typing,
  shape: Shape,
  draft: unknown,
  { withMembers = false } = {},
): string | undefined {
  try {
    createCodec(shape, { compile: false }).encode(draftValue(typing, shape, draft))
    return undefined
  } catch (error) {
    if (!(error instanceof SubscaleError)) throw error
    if (withMembers) return error.message
    return error.path.length === 0 || (error.path.length === 1 && error.reason === 'Duplicate key')
      ? error.reason
      : undefined
  }
}

/** Names the first field that keeps a form from being complete. */
export function describeGap(error: unknown): string {
  if (!(error instanceof SubscaleError)) throw error
  return error.path.length
    ? `Fill in or correct ${error.path.map((key) => (typeof key === 'number' ? key + 1 : key)).join(' › ')}.`
    : 'Fill in or correct the fields above.'
}

/** What was pasted into a field of bytes or numbers, in the form that its draft needs. */
export function tidy(shape: ResolvedShape, pasted: string): string {
  const isNumber = shape.kind === 'int' || shape.kind === 'compact'
  const text = withoutReply(pasted.trim(), isNumber)
  if (isNumber) return text
  // Text that is still being typed stays as it is.
  const isWhole = isAppsLink(text) || /^["']|^[\da-f]{64}/i.test(text)
  return isWhole ? (attempt(() => toHex(pastedBytes(text))).value ?? text) : text
}
