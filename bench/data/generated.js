import { compact } from '@polkadot-api/substrate-bindings'
import { concat, fromHex } from '../bytes.js'
import { load } from '../libraries/polkadot-api/load.js'
import { seededRandom } from './random.js'
import { randomValues, sequenceOf, times } from './random-values.js'

const usualEvents = [
  ['ParaInclusion', 'CandidateBacked'],
  ['ParaInclusion', 'CandidateIncluded'],
  ['Balances', 'Transfer'],
  ['System', 'ExtrinsicSuccess'],
]

async function polkadotMetadata(version) {
  const { default: hex } = await import(`@polkadot/types-support/metadata/${version}/polkadot-hex`)
  const magic = Buffer.from('meta').toString('hex')
  return fromHex(`0x${hex.slice(hex.indexOf(magic))}`)
}

/** Twenty blocks that resemble the relay chain's. */
export async function generateData() {
  const metadata = await polkadotMetadata('v14')
  const { lookup, pallets, extrinsic } = load(metadata).metadata
  const random = seededRandom('blocks')
  const { value, variant } = randomValues(lookup, random)
  const named = (items, name) => items.find((item) => item.name === name)

  function palletItem(kind, palletName, name) {
    const pallet = named(pallets, palletName)
    return concat([Uint8Array.of(pallet.index), variant(named(lookup[pallet[kind].type].def.value, name))])
  }

  function eventRecord() {
    const applyExtrinsicPhase = Uint8Array.of(0, random.below(3), 0, 0, 0)
    return concat([applyExtrinsicPhase, palletItem('events', ...random.pick(usualEvents)), sequenceOf([])])
  }

  const withLength = (body) => concat([compact.enc(body.length), body])
  const bare = (...call) => withLength(concat([Uint8Array.of(0x04), palletItem('calls', ...call)]))

  function signed(...call) {
    const signer = ['Address', 'Signature'].map((name) => named(lookup[extrinsic.type].params, name))
    const parts = [...signer, ...extrinsic.extensionsByVersion[0]].map((part) => value(part.type))
    return withLength(concat([Uint8Array.of(0x84), ...parts, palletItem('calls', ...call)]))
  }

  const accountType = named(named(pallets, 'System').storage.items, 'Account').type.value.value
  return {
    origin: 'No corpus found (set SUBSCALE_CORPUS): running on GENERATED data, with real Polkadot metadata',
    metadata,
    recentMetadata: await polkadotMetadata('v15'),
    events: times(20, () => sequenceOf(times(60, eventRecord))),
    extrinsics: times(20, () => [
      bare('Timestamp', 'set'),
      bare('ParaInherent', 'enter'),
      signed('Balances', 'transfer_keep_alive'),
    ]).flat(),
    accounts: times(2000, () => value(accountType)),
  }
}
