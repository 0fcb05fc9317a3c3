import type { ByteArray } from '../core/bytes'
import { checkKeys, isRecord } from '../core/checks'
import { type ErrorCode, expected, fail, locating, SubscaleError, tolerating, under } from '../core/errors'
import { type BytesLike, type Hex, toBytes } from '../core/hex'
import { type DecodedExtrinsic, decodeExtrinsic } from '../extrinsic/codec'
import { hashExtrinsic } from '../extrinsic/hash'
import type { ChainTypes, Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import { decodeHeader, encodeHeader, type Header, type HeaderInput, hashHeader } from '../metadata/header'
import { type AnyRuntime, contextOf, type Runtime } from '../metadata/runtime'
import { decodeEvents, type EventRecord } from './events'
import { signerOf } from './origin'
import { endsExtrinsic, type Outcome, outcomeOf } from './outcome'

interface InBlock<C extends ChainTypes> extends Outcome {
  index: number
  hash: Hex
  /** The account that signed, where the extrinsic names it outright. */
  signer?: string
  /** Present, like the outcome, where the block's events were given. */
  events?: EventRecord<C>[]
}

/** An extrinsic with its place in a block, and what the block's events say of it. */
export type BlockExtrinsic<C extends ChainTypes = ChainTypes> = DecodedExtrinsic<C> & InBlock<C>

export interface Undecodable<C extends ChainTypes = ChainTypes> extends InBlock<C> {
  kind: 'undecodable'
  bytes: ByteArray
  decodeError: { code: ErrorCode; message: string }
}

/** What `decodeBlock` gives. `Extra` is what may stand in an extrinsic's place. */
export interface Block<C extends ChainTypes = ChainTypes, Extra = never> {
  hash?: Hex
  /** Absent for a header of the chain's own type, which still has its `hash`. */
  header?: Header
  extrinsics: (BlockExtrinsic<C> | Extra)[]
  /** The events of no extrinsic. */
  events: EventRecord<C>[]
}

interface Body {
  header?: HeaderInput
  extrinsics: readonly BytesLike[]
}

/** A block, alone or as `chain_getBlock` wraps it. A node gives `null` for events that it does not have. */
type BlockInput = (Body | { block: Body; justifications?: unknown }) & { events?: BytesLike | null }

/** A header of any type holds its parent's hash and two roots. */
const SHORTEST_HEADER = 96

function unwrap(input: unknown): Body & { events?: BytesLike | null } {
  const isWrapped = isRecord(input) && 'block' in input
  checkKeys(
    input,
    isWrapped ? ['block', 'justifications', 'events'] : ['header', 'extrinsics', 'events'],
    'field',
    'invalid-argument',
  )
  const body = isWrapped ? input.block : input
  if (isWrapped) checkKeys(body, ['header', 'extrinsics'], 'field', 'invalid-argument')
  const { header, extrinsics } = body as Body
  if (!Array.isArray(extrinsics))
    expected('an array of bytes or hex for extrinsics', extrinsics, 'invalid-argument')
  return { header, extrinsics, events: input.events as BytesLike }
}

function readHeader(runtime: AnyRuntime, input: HeaderInput): Pick<Block, 'hash' | 'header'> {
  const bytes = encodeHeader(input)
  if (bytes.length < SHORTEST_HEADER) expected(`a header, which has ${SHORTEST_HEADER} bytes or more`, bytes)
  const header = tolerating(undefined, () => decodeHeader(bytes))
  return { hash: hashHeader(runtime, bytes), ...(header && { header }) }
}

function readExtrinsic(runtime: AnyRuntime, input: BytesLike, index: number, keep: boolean): Untyped {
  const bytes = toBytes(input)
  const hash = hashExtrinsic(runtime, bytes)
  try {
    const extrinsic: Untyped = decodeExtrinsic(runtime, bytes)
    const signer = signerOf(extrinsic)
    extrinsic.index = index
    extrinsic.hash = hash
    if (signer !== undefined) extrinsic.signer = signer
    return extrinsic
  } catch (error) {
    if (!keep || !(error instanceof SubscaleError)) throw error
    const decodeError = { code: error.code, message: error.message }
    return { kind: 'undecodable', bytes: bytes.slice(), decodeError, index, hash }
  }
}

/** Migrations and polls run after the inherents, in the phase of the next extrinsic, even where none comes. */
const worksAfterInherents = ({ index }: Context): boolean =>
  index.findPallet('System')?.storage?.entries.some(({ name }) => name === 'InherentsApplied') ?? false

/** Gives each extrinsic its records and outcome, and returns the other records. */
function shareOut(
  context: Context,
  records: EventRecord[],
  extrinsics: InBlock<ChainTypes>[],
): EventRecord[] {
  const count = extrinsics.length
  const own = extrinsics.map((): EventRecord[] => [])
  const others: EventRecord[] = []
  for (const record of records) {
    const position = record.phase?.type === 'ApplyExtrinsic' ? record.phase.value : undefined
    if (position < count) own[position].push(record)
    else if (
      position === undefined ||
      (position === count && !endsExtrinsic(record) && worksAfterInherents(context))
    )
      others.push(record)
    else
      fail(
        'invalid-value',
        `Event ${record.index} is of extrinsic ${position}, but the block has only ${count}: the events are another block's, or extrinsics are missing`,
      )
  }
  for (const [i, extrinsic] of extrinsics.entries()) {
    extrinsic.events = own[i]
    Object.assign(extrinsic, outcomeOf(context, own[i]))
  }
  return others
}

/**
 * Decodes a block, and joins each extrinsic to its events, result and fee. `runtime` is that of the parent's state.
 *
 * @example decodeBlock(runtime, { ...reply.block, events }).extrinsics.filter(({ success }) => success)
 */
export function decodeBlock<C extends ChainTypes>(
  runtime: Runtime<C>,
  block: BlockInput,
  options?: { keepUndecodable?: false },
): Block<C>
/** With `keepUndecodable`, an extrinsic that does not decode is reported in its place. */
export function decodeBlock<C extends ChainTypes>(
  runtime: Runtime<C>,
  block: BlockInput,
  options: { keepUndecodable?: boolean },
): Block<C, Undecodable<C>>
export function decodeBlock(
  runtime: AnyRuntime,
  block: BlockInput,
  options: { keepUndecodable?: boolean } = {},
): Block<Untyped, Undecodable> {
  const context = contextOf(runtime)
  checkKeys(options as unknown, ['keepUndecodable'], 'option', 'invalid-argument')
  const { keepUndecodable = false } = options
  if (typeof keepUndecodable !== 'boolean')
    expected('true or false for keepUndecodable', keepUndecodable, 'invalid-argument')
  const { header, extrinsics: inputs, events } = unwrap(block)
  const head = header === undefined ? {} : locating(() => readHeader(runtime, header), 'header')
  const extrinsics = locating(
    () => Array.from(inputs, (input, i) => under(i, () => readExtrinsic(runtime, input, i, keepUndecodable))),
    'extrinsics',
  )
  if (events === undefined || events === null) return { ...head, extrinsics, events: [] }
  const records = locating(() => decodeEvents(runtime, events), 'events')
  return { ...head, extrinsics, events: shareOut(context, records, extrinsics) }
}
