// JSON as people and other libraries write it, put into our JSON form. The command and the page take this.
import { checkKeys, type Fields, isRecord } from '../core/checks'
import { fail, locating, SubscaleError, under } from '../core/errors'
import { toHex } from '../core/hex'
import { isAppsLink, pastedBytes } from '../core/pasted'
import type { Codec } from '../scale/codec'
import { fromJson } from '../scale/json'
import { type EnumShape, resolveShape, type Shape, type StructShape } from '../scale/shape'
import { type AnyRuntime, contextOf } from './runtime'
import { findSpelt, only } from './spelling'
import { placesAt } from './value-paths'

/** The runtime that JSON is typed for, and what a later folder knows beyond its metadata. */
export interface Typing {
  runtime: AnyRuntime
  /** May change one call's arguments, which are in our spelling by then. */
  onArguments?(pallet: string, call: string, args: unknown): void
  onAddress?(text: string, isInXcm?: boolean): void
  /** Says why the text at a place where an integer belongs was not taken. */
  explainText?(text: string): string | undefined
}

export const CALL_NAME = /^(\w+)(?:\.|::)(\w+)$/

/** Hex in our spelling, or any other text as it is. */
function respellHex(text: string, length?: number): string {
  const digits = text.replace(/^0x/i, '')
  const fits = length === undefined ? digits.length % 2 === 0 : digits.length === 2 * length
  return digits && fits && !/[^\da-f]/i.test(digits) ? `0x${digits}` : text
}

/** A call by its name, with its arguments as a person typed them. */
export function encodeNamedCall(typing: Typing, qualified: string, args: unknown): Uint8Array {
  const { runtime } = typing
  const context = contextOf(runtime)
  const [, palletName, name] =
    CALL_NAME.exec(qualified) ??
    fail('invalid-value', 'Expected the name of a call, such as Balances.transfer_keep_alive')
  const pallet = findSpelt(context.index.allPallets(), 'pallet', palletName)
  const calls = pallet.calls ? context.enumShape(pallet.calls.type).variants : []
  const call = findSpelt(calls, `${pallet.name} call`, name).name
  const codec = runtime.call(pallet.name, call)
  // Without arguments, the error should name the first one that is missing.
  return codec.encode(
    fromTypedJson(typing, codec, args ?? {}, (json) => typing.onArguments?.(pallet.name, call, json)),
  )
}

/** A call as a link, or as `{ call, args }`, becomes hex. Any other form stays. */
function respellCall(typing: Typing, json: unknown): unknown {
  if (typeof json === 'string') {
    if (CALL_NAME.test(json)) return toHex(encodeNamedCall(typing, json, undefined))
    return isAppsLink(json) ? toHex(pastedBytes(json)) : respellHex(json)
  }
  if (!isRecord(json) || typeof json.call !== 'string') return json
  checkKeys(json, ['call', 'args'])
  return json.args === undefined
    ? respellCall(typing, json.call)
    : toHex(encodeNamedCall(typing, json.call, json.args))
}

/** Bytes that are known to hold a call of this same chain. */
const respellCallBytes = (typing: Typing, json: unknown): unknown =>
  isRecord(json)
    ? toHex(typing.runtime.calls.encode(fromTypedJson(typing, typing.runtime.calls, json)))
    : respellCall(typing, json)

function respellStruct(typing: Typing, { fields }: StructShape, json: Fields): Fields {
  const taken = new Set(Object.keys(json))
  return Object.fromEntries(
    Object.entries(json).map(([key, value]) => {
      const field = only(fields, key)
      // Two spellings of one field must not merge into one.
      if (!field || (field.name !== key && taken.has(field.name))) return [key, value]
      taken.add(field.name)
      const isCall = field.typeName?.startsWith('OpaqueCall')
      return [
        field.name,
        under(field.name, () =>
          isCall ? respellCallBytes(typing, value) : respell(typing, field.shape, value),
        ),
      ]
    }),
  )
}

/** A variant may also be its bare name, or an object of that one key, as polkadot-js writes it. */
function tagged({ shorthand }: EnumShape, json: unknown): unknown {
  if (typeof json === 'string') return shorthand === 'Id' ? { type: 'Id', value: json } : { type: json }
  const entries = isRecord(json) ? Object.entries(json) : []
  if (entries.length !== 1 || entries[0][0] === 'type' || entries[0][0] === 'value') return json
  return { type: entries[0][0], value: entries[0][1] }
}

function respellEnum(typing: Typing, shape: EnumShape, given: unknown): unknown {
  const spelt = shape.takesBytes ? respellCall(typing, given) : given
  const json = shape.takesBytes && typeof spelt === 'string' ? spelt : tagged(shape, spelt)
  const variant = isRecord(json) && typeof json.type === 'string' && only(shape.variants, json.type)
  if (!variant || !isRecord(json)) return json
  const { name, shape: fields } = variant
  // `Bounded<Call>`, as a referendum's proposal.
  const isCall = name === 'Inline' && shape.variants.some((other) => other.name === 'Lookup')
  const value = under(name, () =>
    isCall ? respellCallBytes(typing, json.value) : fields ? respell(typing, fields, json.value) : json.value,
  )
  if (shape.takesBytes && isRecord(value) && typeof value.type === 'string') {
    const { type: call, value: args } = value
    under(name, () => under(call, () => typing.onArguments?.(name, call, args)))
  }
  return { ...json, type: name, value }
}

/** Leaves alone what it cannot place, for the codec to explain. */
function respell(typing: Typing, type: Shape, json: unknown): unknown {
  const shape = resolveShape(type)
  switch (shape.kind) {
    case 'bytes':
    case 'fixedBytes':
    case 'account': {
      const mayBeAddress = shape.kind === 'account' || (shape.kind === 'fixedBytes' && shape.accept)
      if (mayBeAddress && typeof json === 'string') typing.onAddress?.(json, shape.kind === 'fixedBytes')
      return typeof json === 'string' ? respellHex(json, mayBeAddress ? shape.length : undefined) : json
    }
    case 'struct':
      if (shape.takesBytes && typeof json === 'string') return respellHex(json)
      return isRecord(json) ? respellStruct(typing, shape, json) : json
    case 'enum':
      return respellEnum(typing, shape, json)
    case 'option':
      return respell(typing, shape.some, json)
    case 'framed':
      return respell(typing, shape.inner, json)
    default: {
      if (!Array.isArray(json)) return json
      const itemAt = (i: number): Shape | undefined =>
        shape.kind === 'tuple' ? shape.items[i] : 'item' in shape ? shape.item : undefined
      return json.map((item, i) => {
        const member = itemAt(i)
        return member ? under(i, () => respell(typing, member, item)) : item
      })
    }
  }
}

/** The value of JSON that a person typed. */
export function fromTypedJson(
  typing: Typing,
  codec: Codec<unknown, never>,
  typed: unknown,
  adjust?: (json: unknown) => void,
): unknown {
  return locating(() => {
    const json = respell(typing, codec.shape, typed)
    adjust?.(json)
    try {
      return fromJson(codec, json)
    } catch (error) {
      if (!(error instanceof SubscaleError) || !/integer|whole number/.test(error.reason)) throw error
      const text = placesAt(json, error.path)[0]?.value
      const why = typeof text === 'string' && typing.explainText?.(text)
      throw why ? Object.assign(new SubscaleError(error.code, why), { path: error.path }) : error
    }
  })
}
