// A form's state is the value's JSON form, with text where the user has not finished.
import { fromJson, SubscaleError } from '../index'
import { createCodec, resolveShape, type Shape } from '../scale/index'

/** Longer fixed arrays are edited as JSON. */
export const MAX_LISTED = 64

/** Nothing that matters has a default: an amount or a variant must be chosen. */
export function emptyDraft(type: Shape): unknown {
  const shape = resolveShape(type)
  switch (shape.kind) {
    case 'unit':
    case 'option':
      return null
    case 'bool':
      return false
    case 'bytes':
      return '0x'
    case 'era':
      return { type: 'Immortal' }
    case 'vote':
      return { aye: true, conviction: 0 }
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

export function draftValue(shape: Shape, draft: unknown): unknown {
  return fromJson(createCodec(shape, { compile: false }), draft)
}

/** What is wrong with this very field, leaving its members to speak for themselves. */
export function problemOf(shape: Shape, draft: unknown, { withMembers = false } = {}): string | undefined {
  try {
    createCodec(shape, { compile: false }).encode(draftValue(shape, draft))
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
