// The weight that the last approval allows its call: how to ask a node for it, and how to read the answer.

import { concat } from '../../core/bytes'
import { isRecord } from '../../core/checks'
import { tolerating } from '../../core/errors'
import { type Hex, toHex } from '../../core/hex'
import { resultOf } from '../../core/pasted'
import type { Untyped } from '../../metadata/chain-types'
import { contextOf } from '../../metadata/runtime'
import { simplify } from '../../metadata/spelling'
import type { Codec } from '../../scale/codec'
import { resolveShape, uint } from '../../scale/shape'
import { bigIntegerOf, parseHex, parseJson, textOf } from '../arguments'
import { refuse } from '../failure'
import { argumentsOf } from '../wrapping'
import type { Job } from './job'

/** The ids under which a runtime's version lists its APIs. Unlike their descriptions, v14 has them too. */
const CALL_API = '0xf3ff14d5ab527059'
const EXTRINSIC_API = '0x37c8bb1350a9a2a8'
const BARE_V4 = 0x04

/** The parameters of the `state_call` that weighs the call, where the runtime has one. */
export function weightQuery({ runtime, call }: Job): [string, Hex] | undefined {
  if (!call) return undefined
  const context = contextOf(runtime)
  const { apis = [] }: Untyped = context.constant('System', 'Version')
  const has = (api: Hex): boolean => apis.some(([id]: Untyped) => toHex(id) === api)
  const withLength = (bytes: Uint8Array): Hex =>
    toHex(concat(bytes, context.codec(uint(32)).encode(bytes.length)))
  if (has(CALL_API)) return ['TransactionPaymentCallApi_query_call_info', withLength(call)]
  if (!has(EXTRINSIC_API)) return undefined
  const bare = context.codec({ kind: 'bytes' }).encode(concat(Uint8Array.of(BARE_V4), call))
  return ['TransactionPaymentApi_query_info', withLength(bare)]
}

function weightCodec({ runtime, pallet }: Job): Codec<unknown> {
  const shape = argumentsOf(runtime, pallet, 'as_multi').get('max_weight')
  return contextOf(runtime).codec(shape ?? refuse(`${pallet}.as_multi takes no weight on this chain`))
}

/** None where a weight is a bare number. */
function partNames(job: Job): string[] {
  const shape = resolveShape(weightCodec(job).shape)
  return shape.kind === 'struct' ? shape.fields.map(({ name }) => name) : []
}

export const weightSyntax = (job: Job): string => partNames(job).join('/').toUpperCase() || 'NUMBER'

export const weightText = (weight: unknown): string =>
  isRecord(weight) ? Object.values(weight).join('/') : String(weight)

function fromParts(job: Job, parts: readonly unknown[]): unknown {
  const names = partNames(job)
  if (parts.length !== (names.length || 1) || parts.includes(undefined))
    refuse(`A weight on this chain is ${weightSyntax(job)}`)
  const numbers = parts.map((part, i) => bigIntegerOf(names[i] ?? 'The number', String(part)))
  return names.length ? Object.fromEntries(names.map((name, i) => [name, numbers[i]])) : numbers[0]
}

export const zeroWeight = (job: Job): unknown => fromParts(job, Array(partNames(job).length || 1).fill(0))

/** A `RuntimeDispatchInfo`: the weight, one of three classes, and a fee of 64 or 128 bits. */
function fromDispatchInfo(job: Job, bytes: Uint8Array): unknown {
  const weight = tolerating(undefined, () => weightCodec(job).decodePrefix(bytes))
  if (!weight || bytes[weight.length] > 2 || ![9, 17].includes(bytes.length - weight.length))
    refuse("These bytes are not this runtime's answer to query_call_info or query_info")
  return weight.value
}

function fromAnswer(job: Job, text: string): unknown {
  if (/^\d+(\/\d+)*$/.test(text)) return fromParts(job, text.split('/'))
  if (!/^([{"]|0x|[\da-f]+$)/i.test(text)) refuse(`Expected a node's answer, or ${weightSyntax(job)}`)
  const json = text.startsWith('{') ? parseJson(text) : undefined
  const answer = isRecord(json) && ('result' in json || 'error' in json) ? resultOf(json) : json
  if (!isRecord(answer)) return fromDispatchInfo(job, parseHex(text))
  const weight = answer.weight ?? answer
  if (!isRecord(weight)) return fromParts(job, [weight])
  const parts = new Map(Object.entries(weight).map(([name, part]) => [simplify(name), part]))
  const names = partNames(job)
  return fromParts(
    job,
    (names.length ? names : ['ref_time']).map((name) => parts.get(simplify(name))),
  )
}

/** Numbers, a weight's JSON, or a node's answer to `weightQuery` or to `payment_queryInfo`. */
export const weightOf = (job: Job, argument: string): unknown => fromAnswer(job, textOf(argument))
