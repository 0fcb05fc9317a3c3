import type { Context } from './context'
import { valueTypeOf } from './storage'

/** v14 names its event enum nowhere but in the records of `System.Events`. */
function eventType({ index }: Context): number | undefined {
  const events = index.findPallet('System')?.storage?.entries.find(({ name }) => name === 'Events')
  const list = events && index.type(valueTypeOf(events)).def
  const record = list?.type === 'Sequence' ? index.type(list.value).def : undefined
  return record?.type === 'Composite' ? record.value.find(({ name }) => name === 'event')?.type : undefined
}

/** The ids of the call, event and error enums that have a variant for each pallet. */
export function outerEnumIds(context: Context): number[] {
  const named = Object.values(context.index.section('outerEnums') ?? {})
  return [...new Set([context.extrinsicType('call'), eventType(context), ...named])].filter(
    (id) => id !== undefined,
  )
}
