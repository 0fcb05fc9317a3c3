import { decodeAddress, GENERIC_PREFIX } from '../address/ss58'
import type { Context } from '../metadata/context'

// Which chain a transaction is for, and so which token its amounts are in.

import { unknownName } from '../core/checks'
import { fail, tolerating } from '../core/errors'
import { checkToken, type Token } from './amounts'
import { KNOWN_CHAINS, type KnownChain } from './known-chains'
import type { ReviewWarning } from './warnings'

export interface ChainIdentity {
  /** The chain of the genesis hash. */
  known?: KnownChain
  token?: Token
  /** Only where the metadata is that of the known chain too. */
  tokenParents?: 0 | 1
  warnings: ReviewWarning[]
  refusal?: string
}

export const chainOfGenesis = (genesisHash: string | undefined): KnownChain | undefined =>
  KNOWN_CHAINS.find((chain) => chain.genesisHash === genesisHash?.toLowerCase())

const simple = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '')

export function chainNamed(name: string): KnownChain {
  return (
    KNOWN_CHAINS.find((chain) => [chain.id, chain.name].some((own) => simple(own) === simple(name))) ??
    unknownName(
      'not-found',
      'chain',
      name,
      KNOWN_CHAINS.map(({ id }) => id),
    )
  )
}

export function identifyChain(
  context: Context,
  genesisHash: string | undefined,
  given?: Token,
): ChainIdentity {
  const token = given === undefined ? undefined : checkToken(given)
  const { specName } = context.version()
  const known = chainOfGenesis(genesisHash)
  const owner = KNOWN_CHAINS.find(({ specNames }) => specNames.includes(specName))
  if (!known) {
    const message = owner
      ? `Unknown chain: the metadata is like ${owner.name}'s, but the genesis hash is another.`
      : 'Unknown chain: check its genesis hash against a source that you trust.'
    return { token, warnings: [{ code: 'unknown-chain', title: 'unknown chain', message }] }
  }
  const { decimals, tokenSymbol } = known.token
  if (token && (token.decimals !== decimals || token.tokenSymbol !== tokenSymbol))
    fail(
      'invalid-argument',
      `The token of ${known.name} is ${tokenSymbol} with ${decimals} decimals, not the one given`,
    )
  if (known.specNames.includes(specName))
    return { known, token: known.token, tokenParents: known.tokenParents, warnings: [] }
  if (owner)
    return {
      known,
      warnings: [],
      refusal: `The genesis hash is ${known.name}'s, but the metadata is ${owner.name}'s. On ${known.name} these bytes may be another call`,
    }
  const message = `The genesis hash is ${known.name}'s, but the metadata's spec name is ${specName}, not ${known.specNames[0]}. The call may mean something else there.`
  return { known, warnings: [{ code: 'unknown-runtime', title: 'unknown spec name', message }] }
}

const RELAY_PREFIXES = [0, 2]

function formatName(prefix: number): string {
  if (prefix === GENERIC_PREFIX) return 'the generic Substrate format'
  const network = KNOWN_CHAINS.find(({ prefixes }) => prefixes[0] === prefix)
  return network ? `${network.name}'s format` : `another network's format`
}

/** An address of another network is the same account, but its owner may not be able to use it here. */
export function formatWarning(
  context: Context,
  address: string,
  known?: KnownChain,
  isInXcm = false,
): ReviewWarning | undefined {
  const prefix = tolerating(undefined, () => decodeAddress(address).prefix)
  const own = context.addressPrefix()
  if (prefix === undefined || prefix === own || known?.prefixes.includes(prefix)) return undefined
  // XCM's recipients are rightly in their own chain's format. Only Polkadot's and Kusama's are easily mixed up.
  if (isInXcm && ![own, prefix].every((each) => RELAY_PREFIXES.includes(each))) return undefined
  // The generic format is what tools print for no chain in particular.
  if (prefix === GENERIC_PREFIX && !known) return undefined
  return {
    code: 'address-format',
    title: "another network's address",
    message: `${address} is in ${formatName(prefix)} (prefix ${prefix}), and this chain has prefix ${own}. Check that it was meant for this chain.`,
  }
}

/** Why a request is not for the chain that its signer has named. */
export function otherChain(named: string | undefined, genesisHash: string | undefined): string | undefined {
  if (named === undefined || named === genesisHash?.toLowerCase()) return undefined
  const [its, meant] = [genesisHash, named].map((hash) => chainOfGenesis(hash)?.name)
  return `The request is for ${its ?? 'an unknown chain'}, but the chain named here is ${meant ?? 'another'}`
}
