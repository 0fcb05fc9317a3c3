import { isBytes } from '../core/bytes'
import { toHex } from '../core/hex'
import type { Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import type { ExplainedError } from '../metadata/dispatch-error'
import { resolveShape, type Shape } from '../scale/shape'
import { nameError } from './outcome'

// The dispatch errors that events carry, whichever pallet reports them.

import type { EventRecord } from './events'

/** An error lies at most in an event's field, in a `Result`, beside the call's weight. */
const DEEPEST_ERROR = 5

function errorsIn(context: Context, type: Shape | undefined, value: Untyped, depth = 0): Untyped[] {
  if (!type || value === undefined || depth > DEEPEST_ERROR) return []
  if (type.kind === 'lazy' && type.id !== undefined && context.index.path(type.id).at(-1) === 'DispatchError')
    return [value]
  const shape = resolveShape(type)
  const within = (part: Shape | undefined, inner: unknown): Untyped[] =>
    errorsIn(context, part, inner, depth + 1)
  if (shape.kind === 'enum')
    return within(shape.variants.find(({ name }) => name === value.type)?.shape, value.value)
  if (shape.kind === 'struct') return shape.fields.flatMap((field) => within(field.shape, value[field.name]))
  if (shape.kind === 'tuple') return shape.items.flatMap((item, i) => within(item, value[i]))
  return shape.kind === 'option' ? within(shape.some, value) : []
}

export function errorName({ pallet, name, value }: ExplainedError): string {
  const data =
    value === undefined
      ? ''
      : Object.keys(value ?? {}).join() === 'type'
        ? `.${value.type}`
        : ` ${JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? String(part) : isBytes(part) ? toHex(part) : part))}`
  return `${pallet ? `${pallet}.` : ''}${name}${data}`
}

export function errorsOf(context: Context, { event }: EventRecord): ExplainedError[] {
  const id = context.index.findPallet(event.type)?.event?.type
  return id === undefined
    ? []
    : errorsIn(context, context.registry.shape(id), event.value).map((raw) => nameError(context, raw))
}
