import type { Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import { isXcmPallet } from './pallets'

// Where a transaction's XCM goes.

import type { KnownChain } from './known-chains'
import type { SeenCall } from './walk'

/** Who gets what an XCM transfer sends. The other accounts in a message may be no more than parts of a route. */
export const xcmRecipients = (calls: readonly SeenCall[]): string[] => [
  ...new Set(
    calls.flatMap(({ xcmAccounts, name }) =>
      xcmAccounts
        .filter(
          ({ path }) => path.includes('beneficiary') || (path[0] === 'dest' && name.startsWith('transfer')),
        )
        .map(({ address }) => address),
    ),
  ),
]

/** XCM v0 has no `parents`: it lists its junctions, with a `Parent` for each step up. */
function withParents(location: Untyped): Untyped {
  if (location.interior) return location
  const junctions: Untyped[] = [location.value ?? []].flat()
  const value = junctions.filter(({ type }) => type !== 'Parent')
  return { parents: junctions.length - value.length, interior: { value } }
}

function placeName({ parents, interior }: Untyped, known: KnownChain | undefined): string {
  const [first] = [interior?.value ?? []].flat()
  const isOnRelay = known?.tokenParents === 0
  if (first?.type === 'Parachain' && parents === (known ? +!isOnRelay : Math.min(parents, 1)))
    return `parachain ${first.value}`
  if (first?.type === 'GlobalConsensus') return `another network, ${first.value?.type}`
  return parents === 1 && !isOnRelay && first?.type !== 'Parachain'
    ? 'the relay chain'
    : 'an unusual location'
}

/** The chains that messages and transfers are sent to. */
export const xcmDestinations = (
  context: Context,
  calls: readonly SeenCall[],
  known?: KnownChain,
): string[] => [
  ...new Set(
    calls
      .filter(
        ({ pallet, args }) =>
          (isXcmPallet(context, pallet) || pallet === 'XTokens') &&
          (args?.dest?.value?.interior || args?.dest?.type === 'V0'),
      )
      .map(({ args }) => placeName(withParents(args.dest.value), known)),
  ),
]
