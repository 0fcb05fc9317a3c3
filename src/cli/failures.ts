import { errorName, errorsOf } from '../block/event-errors'

// What failed in a block, from every event that carries a dispatch error.

import type { EventRecord } from '../block/events'
import type { Context } from '../metadata/context'
import { docLines } from '../metadata/items'

/** A line for each failure, also for one inside an extrinsic that succeeded. */
export function failureLines(context: Context, records: readonly EventRecord[]): string[] {
  return records.flatMap((record) => {
    const { phase, event, index } = record
    return errorsOf(context, record).map((error) => {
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
