// What failed in a block, from every event that carries a dispatch error.

import type { EventRecord } from '../block/events'
import { nameError } from '../block/outcome'
import type { Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import type { ExplainedError } from '../metadata/dispatch-error'
import { docLines } from '../metadata/items'
import { resolveShape, type Shape } from '../scale/shape'
import { jsonText } from './output'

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
        : ` ${jsonText(value, 0).trim()}`
  return `${pallet ? `${pallet}.` : ''}${name}${data}`
}

/** A line for each failure, also for one inside an extrinsic that succeeded. */
export function failureLines(context: Context, records: readonly EventRecord[]): string[] {
  return records.flatMap(({ phase, event, index }) => {
    const id = context.index.findPallet(event.type)?.event?.type
    const errors = id === undefined ? [] : errorsIn(context, context.registry.shape(id), event.value)
    return errors.map((raw) => {
      const error = nameError(context, raw)
      const source = `${event.type}.${event.value.type}`
      const subject =
        phase?.type !== 'ApplyExtrinsic'
          ? 'A call outside the extrinsics'
          : `${source === 'System.ExtrinsicFailed' ? 'Extrinsic' : 'A call in extrinsic'} ${phase.value}`
      const [about = ''] = docLines(error.docs ?? [])
      return `${subject} failed: ${errorName(error)} (event ${index}, ${source}). ${about}`.trimEnd()
    })
  })
}
