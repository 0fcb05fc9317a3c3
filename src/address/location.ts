// The account of an XCM location, by the converters of Rust's xcm-builder as the system chains combine them.

import { type ByteArray, concat, sameBytes } from '../core/bytes'
import { checkKeys } from '../core/checks'
import { expected, fail } from '../core/errors'
import { toBytes } from '../core/hex'
import { utf8 } from '../core/text'
import { type Shape, sequenceOf, uint } from '../scale/shape'
import { type AccountLength, checkLength, encode, hashed, padded, sovereignAccount } from './derived'
import { compactOf, type Junction, readLocation, readNetwork, type Tagged, xcmShapes } from './location-form'

/** The chain from which a location is seen, and on which its account lies. `accountRules` reads it from metadata. */
export interface LocationOptions {
  /** Of the chain's accounts: 32 unless told. */
  length?: AccountLength
  /** Refuses locations that such a chain cannot meet, as a child of a parachain. */
  on?: 'relay' | 'parachain'
  /** The chain's own XCM `NetworkId`, such as `'Polkadot'`. */
  network?: unknown
}

const bytesOf = (shape: Shape, value: unknown): Uint8Array => encode('location', shape, value)

function noAccount(reason: string): never {
  return fail('unsupported', `The location has no account: ${reason}`)
}

/** `DescribeAllTerminal`, with its length in front. */
function describeTerminal(junctions: Junction[]): Uint8Array {
  const describe = (junction: Junction): Uint8Array => {
    switch (junction.type) {
      case 'PalletInstance':
        return concat(utf8('Pallet'), bytesOf(compactOf(32), junction.value))
      case 'AccountId32':
        return concat(utf8(junction.type), toBytes(junction.value.id))
      case 'AccountKey20':
        return concat(utf8(junction.type), toBytes(junction.value.key))
      case 'Plurality':
        return junction.value.id.type === 'Treasury' && junction.value.part.type === 'Voice'
          ? utf8('TreasuryVoice')
          : concat(utf8('Body'), bytesOf(xcmShapes().body, junction.value))
      default:
        return noAccount(`no rule covers a ${junction.type} junction there`)
    }
  }
  if (junctions.length > 1) noAccount('only one account, pallet or body may follow the chain')
  return bytesOf({ kind: 'bytes' }, describe(junctions[0]))
}

function networkOf(junction: Junction): Tagged | undefined {
  if (junction.type === 'GlobalConsensus') return junction.value
  return 'value' in junction ? (junction.value as { network?: Tagged }).network : undefined
}

const sameNetwork = (a: Tagged, b: Tagged): boolean =>
  sameBytes(bytesOf(xcmShapes().network, a), bytesOf(xcmShapes().network, b))

/** `ExternalConsensusLocationsConverterFor`. */
function foreignAccount(network: Tagged, tail: Junction[], length: AccountLength): Uint8Array {
  for (const { type } of [network, ...tail.flatMap((junction) => networkOf(junction) ?? [])])
    if (/^(Westend|Rococo|Wococo|Any)$/.test(type))
      noAccount(`XCM v5 has no network ${type}, and its account depends on the version. Give it as ByGenesis`)
  const only = tail.length === 1 ? tail[0] : undefined
  const rest = bytesOf(sequenceOf(xcmShapes().junction), tail)
  if (network.type === 'Ethereum') {
    const chain = bytesOf(uint(64), (network.value as { chain_id: bigint }).chain_id)
    const end = only?.type === 'AccountKey20' ? [toBytes(only.value.key)] : tail.length ? [rest] : []
    return hashed(length, 'ethereum-chain', chain, ...end)
  }
  const name = bytesOf(xcmShapes().network, network)
  return only?.type === 'Parachain'
    ? hashed(length, 'glblcnsnss/prchn_', name, bytesOf(uint(32), only.value))
    : hashed(length, 'glblcnsnss', name, rest)
}

/** `AccountId32Aliases` and `AccountKey20Aliases`. */
function localAccount(junctions: Junction[], length: AccountLength, own: Tagged | undefined): Uint8Array {
  const only = junctions.length === 1 ? junctions[0] : undefined
  if (only?.type !== 'AccountId32' && only?.type !== 'AccountKey20')
    return noAccount('on the chain itself, only an account has one by a common rule')
  const id = toBytes(only.type === 'AccountId32' ? only.value.id : only.value.key)
  if (id.length !== length) noAccount(`the chain's own accounts have ${length} bytes`)
  const { network } = only.value
  if (own && network && !sameNetwork(own, network)) noAccount("it names a network that is not the chain's")
  return id
}

/** The account that an XCM location controls. The location is of any version, in our form or polkadot-js's. */
export function locationAccount(location: unknown, options: LocationOptions = {}): ByteArray {
  checkKeys(options as unknown, ['length', 'on', 'network'], 'option', 'invalid-argument')
  const { length = 32, on } = options
  checkLength(length)
  if (on !== undefined && on !== 'relay' && on !== 'parachain')
    expected("'relay' or 'parachain'", on, 'invalid-argument')
  const own = options.network === undefined ? undefined : readNetwork(options.network)
  const { parents, junctions } = readLocation(location)
  const first = junctions[0] as Junction | undefined
  const tail = junctions.slice(1)

  if (first?.type === 'GlobalConsensus') {
    if (!(parents === 1 && on !== 'parachain') && !(parents === 2 && on !== 'relay'))
      noAccount('another network is 2 parents away from a parachain, and 1 from a relay chain')
    if (own && sameNetwork(own, first.value)) noAccount("it names the chain's own network as a foreign one")
    return foreignAccount(first.value, tail, length)
  }
  if (parents > 1) noAccount('beyond the parent, it must start with GlobalConsensus')
  if (parents && on === 'relay') noAccount('a relay chain has no parent. Its parachains have 0 parents')
  if (first?.type === 'Parachain') {
    if (!parents && on === 'parachain') noAccount('a parachain has no children. Its siblings have 1 parent')
    if (!tail.length) return sovereignAccount(first.value, parents ? 'sibling' : 'relay', length)
    const id = bytesOf(compactOf(32), first.value)
    return hashed(length, parents ? 'SiblingChain' : 'ChildChain', id, describeTerminal(tail))
  }
  if (!parents) return localAccount(junctions, length, own)
  return first ? hashed(length, 'ParentChain', describeTerminal(junctions)) : padded(length, 'Parent')
}
