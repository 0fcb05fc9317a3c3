import { checkKeys, unknownName } from '../core/checks'
import { expected, locating } from '../core/errors'
import { type BytesLike, borrowBytes, giveBack } from '../core/hex'
import { memoize } from '../core/memo'
import type { ChainTypes, Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import { refuseMetadata } from '../metadata/input'
import { contextOf, type Runtime } from '../metadata/runtime'
import { shapeOf } from '../scale/codec'
import { canCompile, compiledDecoderOf } from '../scale/compiler'
import { decoderOf } from '../scale/decoder'
import { listOf, Reader } from '../scale/reader'
import { type EnumShape, membersOf, resolveShape, type Shape, type Variant } from '../scale/shape'
import { type Skip, skipperOfAll } from '../scale/skipper'

/** A record of `System.Events`, with its position among all of the block's. */
export type EventRecord<C extends ChainTypes = ChainTypes> = C['events']['value'][number] & { index: number }

interface Layout {
  record: Shape
  pallets: EnumShape
  skipToEvent: Skip
  skipFromEvent: Skip
  /** By the names asked for, since an indexer asks for the same in every block. */
  selections: Map<string, Selection>
}

/** What is wanted: by pallet index all events, or those of some indices; and the same by name. */
interface Selection {
  indices: (true | boolean[] | undefined)[]
  names: Set<string>
}

const MAX_SELECTIONS = 64

const layoutOf = /* @__PURE__ */ memoize((events: Shape): Layout => {
  const list = resolveShape(events)
  const record = list.kind === 'sequence' ? resolveShape(list.item) : list
  const position = record.kind === 'struct' ? record.fields.findIndex(({ name }) => name === 'event') : -1
  const members = record.kind === 'struct' ? membersOf(record) : []
  const pallets = members[position] && resolveShape(members[position])
  if (record === list || pallets?.kind !== 'enum')
    refuseMetadata('System.Events is not a list of event records')
  return {
    record,
    pallets,
    skipToEvent: skipperOfAll(members.slice(0, position)),
    skipFromEvent: skipperOfAll(members.slice(position)),
    selections: new Map(),
  }
})

function select(pallets: EnumShape, only: readonly string[], ifPresent: boolean): Selection {
  const find = (variants: readonly Variant[], what: string, name: string): Variant | undefined =>
    variants.find((variant) => variant.name === name) ??
    (ifPresent
      ? undefined
      : unknownName(
          'not-found',
          what,
          name,
          variants.map((variant) => variant.name),
        ))
  const indices: Selection['indices'] = []
  for (const name of only) {
    if (typeof name !== 'string' || !/^[^.]+(\.[^.]+)?$/.test(name))
      expected("'Pallet' or 'Pallet.Event' in only", name, 'invalid-argument')
    const [palletName, eventName] = name.split('.')
    const pallet = find(pallets.variants, 'pallet with events', palletName)
    if (!pallet) continue
    if (eventName === undefined) {
      indices[pallet.index] = true
      continue
    }
    const events = pallet.shape && resolveShape(pallet.shape)
    const event = find(events?.kind === 'enum' ? events.variants : [], `${palletName} event`, eventName)
    indices[pallet.index] ??= []
    const chosen = indices[pallet.index]
    if (event && Array.isArray(chosen)) chosen[event.index] = true
  }
  return { indices, names: new Set(only) }
}

function selectionOf(
  { pallets, selections }: Layout,
  only: readonly string[],
  ifPresent: boolean,
): Selection {
  if (!Array.isArray(only)) expected('an array of names for only', only, 'invalid-argument')
  const key = JSON.stringify([ifPresent, only.map((name) => (typeof name === 'string' ? name : null))])
  let selection = selections.get(key)
  if (!selection) {
    selection = locating(() => select(pallets, only, ifPresent))
    if (selections.size === MAX_SELECTIONS) selections.clear()
    selections.set(key, selection)
  }
  return selection
}

function readSelected(
  { options }: Context,
  layout: Layout,
  { indices }: Selection,
  bytes: Uint8Array,
): Untyped[] {
  const { record, skipToEvent, skipFromEvent } = layout
  const r = new Reader(bytes, options.maxDepth)
  const depth = r.maxDepth - 1
  const read = options.compile && canCompile() ? compiledDecoderOf(record) : decoderOf(record)
  const records = listOf()
  for (let index = 0, count = r.compact(); index < count; index++) {
    const start = r.at
    skipToEvent(r)
    const chosen = indices[bytes[r.at]]
    if (chosen === true || chosen?.[bytes[r.at + 1]]) {
      r.at = start
      const found: Untyped = read(r, depth)
      found.index = index
      records.push(found)
    } else skipFromEvent(r)
  }
  r.finish()
  return records
}

/**
 * The records of a `System.Events` value, each with its `index`. With `only`, other records are passed over, and
 * checked only as far as finding their end needs. A name that the runtime lacks is an error unless `ifPresent` is set.
 *
 * @example decodeEvents(runtime, hex, { only: ['Balances.Transfer', 'Staking'] })
 */
export function decodeEvents<C extends ChainTypes>(
  runtime: Runtime<C>,
  input: BytesLike,
  options: { only?: readonly string[]; ifPresent?: boolean } = {},
): EventRecord<C>[] {
  checkKeys(options as unknown, ['only', 'ifPresent'], 'option', 'invalid-argument')
  const { only, ifPresent = false } = options
  if (typeof ifPresent !== 'boolean') expected('true or false for ifPresent', ifPresent, 'invalid-argument')
  const context = contextOf(runtime)
  const shape = shapeOf(runtime.events)
  const layout = locating(() => layoutOf(shape))
  const readAll = (): Untyped[] => {
    const records = context.codec<Untyped[]>(shape).decode(input)
    for (let index = 0; index < records.length; index++) records[index].index = index
    return records
  }
  if (only === undefined) return readAll()
  const selection = selectionOf(layout, only, ifPresent)
  const bytes = borrowBytes(input)
  try {
    return readSelected(context, layout, selection, bytes)
  } catch {
    // The plain decoder explains the failure, and has the last word on deep values.
    const { names } = selection
    return readAll().filter(
      ({ event }) => names.has(event.type) || names.has(`${event.type}.${event.value?.type}`),
    )
  } finally {
    giveBack(bytes)
  }
}
