// An XCM location of any version and in any spelling, read into the terms of XCM v5.

import { checkKeys, checkNoFields, isRecord, unknownName } from '../core/checks'
import { expected, fail, locating, under } from '../core/errors'
import type { Hex } from '../core/hex'
import { once } from '../core/memo'
import { utf8 } from '../core/text'
import { createCodec } from '../scale/codec'
import { enumOf, type IntBits, optionOf, type Shape, structOf, uint } from '../scale/shape'
import { ACCOUNT20_SHAPE, account32Shape } from './account'

export interface Tagged<T = unknown> {
  type: string
  value?: T
}

export type Junction =
  | { type: 'Parachain'; value: number }
  | { type: 'PalletInstance'; value: number }
  | { type: 'AccountId32'; value: { network?: Tagged; id: Hex } }
  | { type: 'AccountKey20'; value: { network?: Tagged; key: Hex } }
  | { type: 'AccountIndex64'; value: { network?: Tagged } }
  | { type: 'Plurality'; value: { id: Tagged; part: Tagged } }
  | { type: 'GlobalConsensus'; value: Tagged }
  | { type: 'GeneralIndex' | 'GeneralKey' | 'OnlyChild' }

export interface Location {
  parents: number
  junctions: Junction[]
}

export const compactOf = (bits: IntBits): Shape => ({ kind: 'compact', bits })

export const xcmShapes = /* @__PURE__ */ once(() => {
  const fixed = (length: number): Shape => ({ kind: 'fixedBytes', length })
  const network = enumOf({
    ByGenesis: fixed(32),
    ByFork: structOf({ block_number: uint(64), block_hash: fixed(32) }),
    Polkadot: undefined,
    Kusama: undefined,
    Westend: undefined,
    Rococo: undefined,
    Wococo: undefined,
    Ethereum: structOf({ chain_id: compactOf(64) }),
    BitcoinCore: undefined,
    BitcoinCash: undefined,
    PolkadotBulletin: undefined,
    // Before v3, in the place of no network.
    Any: undefined,
  })
  const share = structOf({ nom: compactOf(32), denom: compactOf(32) })
  const body = structOf({
    id: enumOf({
      Unit: undefined,
      Moniker: fixed(4),
      Index: compactOf(32),
      Executive: undefined,
      Technical: undefined,
      Legislative: undefined,
      Judicial: undefined,
      Defense: undefined,
      Administration: undefined,
      Treasury: undefined,
    }),
    part: enumOf({
      Voice: undefined,
      Members: structOf({ count: compactOf(32) }),
      Fraction: share,
      AtLeastProportion: share,
      MoreThanProportion: share,
    }),
  })
  const junction = enumOf({
    Parachain: compactOf(32),
    AccountId32: structOf({ network: optionOf(network), id: account32Shape(undefined) }),
    AccountIndex64: structOf({ network: optionOf(network), index: compactOf(64) }),
    AccountKey20: structOf({ network: optionOf(network), key: ACCOUNT20_SHAPE }),
    PalletInstance: uint(8),
    GeneralIndex: compactOf(128),
    GeneralKey: structOf({ length: uint(8), data: fixed(32) }),
    OnlyChild: undefined,
    Plurality: body,
    GlobalConsensus: network,
  })
  return { network, body, junction }
})

const simplify = (name: string): string => name.toLowerCase().replaceAll('_', '')

function spelt<T extends { name: string }>(items: readonly T[], what: string, name: string): T {
  const names = items.map((item) => item.name)
  return items[names.map(simplify).indexOf(simplify(name))] ?? unknownName('invalid-value', what, name, names)
}

/** A variant as `{ type, value }`, as `{ Name: value }` or as a bare name. */
function variantOf(given: unknown): Tagged {
  if (typeof given === 'string') return { type: given }
  if (isRecord(given) && typeof given.type === 'string') {
    checkKeys(given, ['type', 'value'])
    return { type: given.type as string, value: given.value }
  }
  const entries = isRecord(given) ? Object.entries(given) : []
  return entries.length === 1 ? { type: entries[0][0], value: entries[0][1] } : expected('one variant', given)
}

function respell(shape: Shape, given: unknown): unknown {
  switch (shape.kind) {
    case 'enum': {
      const { type, value } = variantOf(given)
      // v3 renamed a body's `Named`, and kept only names of four bytes.
      const isMoniker = simplify(type) === 'named' && shape.variants[1].name === 'Moniker'
      const { name, shape: inner } = spelt(shape.variants, 'variant', isMoniker ? 'Moniker' : type)
      return { type: name, value: inner ? under(name, () => respell(inner, value)) : value }
    }
    case 'struct': {
      if (!isRecord(given)) return given
      const fields = Object.entries(given).map(([key, value]) => {
        const field = spelt(shape.fields, 'field', key)
        return [field.name, under(key, () => respell(field.shape, value))]
      })
      const record = Object.fromEntries(fields)
      return Object.keys(record).length < fields.length
        ? fail('invalid-value', 'A field is given twice')
        : record
    }
    case 'option': {
      if (given === null || given === undefined) return undefined
      const some = respell(shape.some, given) as Tagged
      return some.type === 'Any' ? undefined : some
    }
    case 'int':
    case 'compact':
      if (typeof given !== 'string') return given
      // polkadot-js's toHuman groups digits, and its toJSON has large numbers in hex.
      return /^(\d{1,40}|\d{1,3}(,\d{3}){1,13}|0x[\da-f]{1,64})$/i.test(given)
        ? BigInt(given.replaceAll(',', ''))
        : given
    case 'fixedBytes':
      // toHuman shows printable bytes as text.
      return typeof given === 'string' && given.length === shape.length && !given.startsWith('0x')
        ? utf8(given)
        : given
    default:
      return given
  }
}

/** The value as it decodes, which checks it. */
function read<T>(shape: Shape, given: unknown): T {
  const codec = createCodec<T, unknown>(shape, { compile: false })
  return codec.decode(codec.encode(respell(shape, given)))
}

export const readNetwork = (given: unknown): Tagged =>
  locating(() => read(xcmShapes().network, given), 'network')

function listOf(interior: unknown): unknown[] {
  const { type, value } = variantOf(interior)
  if (/^(here|null)$/i.test(type)) {
    if (!Array.isArray(value) || value.length) checkNoFields(value)
    return []
  }
  if (!/^x[1-8]$/i.test(type)) expected('Here, or X1 to X8', type)
  const list = Array.isArray(value) ? Array.from(value) : [value]
  if (list.length !== Number(type[1])) fail('invalid-value', `${type} cannot hold ${list.length} junctions`)
  return list
}

const readJunctions = (list: unknown[]): Junction[] =>
  list.map((junction, i) => under(i, () => read(xcmShapes().junction, junction)))

function readUnversioned(given: unknown): Location {
  checkKeys(given, ['parents', 'interior'])
  return {
    parents: under('parents', () => read(uint(8), given.parents)),
    junctions: under('interior', () => readJunctions(listOf(given.interior))),
  }
}

/** v0 has no count of parents, but a junction `Parent`. */
function readV0(given: unknown): Location {
  const list = listOf(given)
  let parents = 0
  while (parents < list.length && simplify(variantOf(list[parents]).type) === 'parent') parents++
  return { parents, junctions: readJunctions(list.slice(parents)) }
}

export function readLocation(given: unknown): Location {
  return locating(() => {
    if (!isRecord(given) || 'parents' in given || 'interior' in given) return readUnversioned(given)
    const { type, value } = variantOf(given)
    if (!/^v[0-5]$/i.test(type)) expected('parents and interior, or a version from V0 to V5', type)
    return under(type, () => (type[1] === '0' ? readV0 : readUnversioned)(value))
  })
}
