import { existsSync } from 'node:fs'
import { type BlockExtrinsic, decodeBlock, type Undecodable } from '../../block/block'
import { errorName } from '../../block/event-errors'
import { decodeEvents, type EventRecord } from '../../block/events'
import { decodedToJson } from '../../block/json'
import { type NestedCall, nestedCalls } from '../../block/nested-calls'
import { isRecord } from '../../core/checks'
import { toHex } from '../../core/hex'
import { resultOf } from '../../core/pasted'
import type { Untyped } from '../../metadata/chain-types'
import { contextOf, type Runtime } from '../../metadata/runtime'
import { findSpelt, matching } from '../../metadata/spelling'
import { traceDecode } from '../../scale/trace'
import { parseHexOrNull, parseJson, splitName, textOf } from '../arguments'
import { type CommonOptions, runtimeOf } from '../command'
import { about, misuse, refuse } from '../failure'
import { failureLines } from '../failures'
import { heading, jsonText, type Line, report } from '../output'
import { indented, treeLines } from '../render'

type Options = CommonOptions & { only?: string[]; events?: string; keepUndecodable?: boolean }
type Item = 'event' | 'calls'
type Entry = BlockExtrinsic | Undecodable

/** The names of `--only` as the metadata spells them, for each kind of item. */
function selectionOf(
  runtime: Runtime,
  only: readonly string[],
  kinds: readonly Item[],
): Record<Item, Set<string>> {
  const context = contextOf(runtime)
  const selection = { event: new Set<string>(), calls: new Set<string>() }
  for (const given of only) {
    const [palletName, itemName] = /\.|::/.test(given) ? splitName(given, 'Balances.Transfer') : [given]
    const pallet = findSpelt(context.index.allPallets(), 'pallet', palletName)
    const items = kinds.flatMap((kind) => {
      const id = pallet[kind]?.type
      return id === undefined ? [] : context.enumShape(id).variants.map(({ name }) => ({ name, kind }))
    })
    const what = `${pallet.name} ${kinds.length > 1 ? 'call or event' : 'event'}`
    const found = itemName === undefined ? items : matching(items, itemName)
    if (!found.length)
      itemName === undefined ? refuse(`There is no ${what}`) : findSpelt(items, what, itemName)
    for (const { name, kind } of found) selection[kind].add(`${pallet.name}.${name}`)
  }
  return selection
}

const nameOf = ({ type, value }: Untyped): string => `${type}.${value?.type}`

/** Gives the trees of some of the records in `bytes`. */
function eventWriter(runtime: Runtime, bytes: Uint8Array): (records: readonly EventRecord[]) => string[] {
  const { children = [] } = traceDecode(runtime.events, bytes).root
  return (records) => records.flatMap(({ index }) => treeLines(children[index], runtime))
}

const paragraph = (lines: readonly Line[]): Line[] => (lines.length ? [...lines, ''] : [])

export function showEvents(options: Options, runtime: Runtime, bytes: Uint8Array): void {
  const wanted = options.only && selectionOf(runtime, options.only, ['event']).event
  const records = decodeEvents(runtime, bytes)
  const shown = wanted ? records.filter(({ event }) => wanted.has(nameOf(event))) : records
  report(
    options,
    // Among all the records, a position needs no `index`.
    () => decodedToJson(wanted ? shown : records.map(({ index: _, ...record }) => record)),
    () => [
      ...paragraph(failureLines(contextOf(runtime), records)),
      ...(shown.length ? eventWriter(runtime, bytes)(shown) : ['[]']),
    ],
  )
}

function blockOf(argument: string): Untyped {
  const text = textOf(argument)
  if (!text.startsWith('{'))
    refuse(
      `Expected a node's reply to chain_getBlock, as JSON${text === argument && existsSync(text) ? `. To read that file, write @${text}` : ''}`,
    )
  const reply = parseJson(text) as Untyped
  if (resultOf(reply) === null) refuse('The reply is null: the node does not have that block')
  const block = 'result' in reply ? reply.result : reply
  return isRecord(block) && ('block' in block || 'extrinsics' in block)
    ? block
    : refuse("Expected a node's reply to chain_getBlock, but this has no block")
}

function callLine({ call, path, origin, success }: NestedCall): string {
  const actor = origin === undefined ? '' : ` as ${typeof origin === 'string' ? origin : origin.type}`
  return `${'  '.repeat(path.length)}${nameOf(call)}${actor}${success === undefined ? '' : success ? ': succeeded' : ': failed'}`
}

function callLines(runtime: Runtime, extrinsic: Entry): string[] {
  if (extrinsic.kind === 'undecodable') return [`bytes: ${toHex(extrinsic.bytes)}`]
  const calls = nestedCalls(runtime, extrinsic)
  const { root } = traceDecode(runtime.calls, runtime.calls.encode(extrinsic.call))
  return [
    ...(calls.length > 1 ? ['calls:', ...indented(calls.map(callLine))] : []),
    ...treeLines({ ...root, key: 'call' }, runtime),
  ]
}

/** `extrinsic` has all its events, which its calls' results need. `events` are the lines of those to show. */
function extrinsicLines(runtime: Runtime, extrinsic: Entry, events: string[]): Line[] {
  const { index, hash, signer, success, error, fee, assetFee } = extrinsic
  const name = extrinsic.kind === 'undecodable' ? 'undecodable' : nameOf(extrinsic.call)
  const facts = {
    hash,
    signer,
    result: error ? `failed with ${errorName(error)}` : success ? 'succeeded' : undefined,
    fee: assetFee ? `${assetFee.amount} of asset ${jsonText(assetFee.asset, 0).trim()}` : fee,
  }
  return [
    heading(`Extrinsic ${index}: ${name}`),
    ...indented([
      ...Object.entries(facts).flatMap(([label, fact]) => (fact === undefined ? [] : `${label}: ${fact}`)),
      ...callLines(runtime, extrinsic),
      ...(events.length ? ['events:', ...indented(events)] : []),
    ]),
  ]
}

/** The extrinsics with a wanted call, whole, and of the others those with wanted events, with only these. */
function narrow(runtime: Runtime, extrinsics: Entry[], wanted: Record<Item, Set<string>>): Entry[] {
  return extrinsics.flatMap((extrinsic) => {
    if (nestedCalls(runtime, extrinsic).some(({ call }) => wanted.calls.has(nameOf(call)))) return extrinsic
    const events = extrinsic.events?.filter(({ event }) => wanted.event.has(nameOf(event)))
    return events?.length || extrinsic.kind === 'undecodable'
      ? { ...extrinsic, ...(events && { events }) }
      : []
  })
}

export function showBlock(options: Options, reply: string): void {
  const runtime = runtimeOf(options)
  const input = blockOf(reply)
  const given = options.events === undefined ? input.events : textOf(options.events)
  const events =
    typeof given === 'string'
      ? about(
          '--events',
          () => parseHexOrNull(given) ?? refuse('The reply is null: the node has no events for that block'),
        )
      : undefined
  const wanted = options.only && selectionOf(runtime, options.only, ['calls', 'event'])
  if (wanted && !wanted.calls.size && !events)
    misuse("--only names events, so give the block's with --events")
  const block = decodeBlock(
    runtime,
    { ...input, ...(events && { events }) },
    { keepUndecodable: options.keepUndecodable },
  )
  const shown = wanted
    ? {
        ...block,
        extrinsics: narrow(runtime, block.extrinsics, wanted),
        events: block.events.filter(({ event }) => wanted.event.has(nameOf(event))),
      }
    : block
  const lines = (): Line[] => {
    const eventLines = events ? eventWriter(runtime, events) : (): string[] => []
    const failures = events ? failureLines(contextOf(runtime), decodeEvents(runtime, events)) : []
    const count = `${block.extrinsics.length} extrinsic${block.extrinsics.length === 1 ? '' : 's'}`
    return [
      heading(
        `Block${block.header ? ` ${block.header.number}` : ''}${block.hash ? `, hash ${block.hash}` : ''}, ${count}`,
      ),
      ...block.extrinsics.flatMap((entry) =>
        entry.kind === 'undecodable'
          ? `Extrinsic ${entry.index} does not decode: ${entry.decodeError.message}`
          : [],
      ),
      ...(failures.length
        ? failures
        : [events ? 'No event reports a failed call' : 'Give --events to see results and fees']),
      ...shown.extrinsics.flatMap((entry) => [
        '',
        ...extrinsicLines(runtime, block.extrinsics[entry.index], eventLines(entry.events ?? [])),
      ]),
      ...(shown.events.length
        ? ['', heading('Events of no extrinsic'), ...indented(eventLines(shown.events))]
        : []),
    ]
  }
  report(options, () => decodedToJson(shown), lines)
}
