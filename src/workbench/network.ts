// The chain that the user says the metadata is for. Metadata shows neither its genesis hash nor its token.

import { createContext, type Context as PreactContext } from 'preact'
import { useContext } from 'preact/hooks'
import { fail } from '../core/errors'
import { pastedBytes } from '../core/pasted'
import { type Hex, type Runtime, toHex } from '../index'
import { contextOf } from '../metadata/runtime'
import type { Typing } from '../metadata/typed-json'
import { checkToken, type Token } from '../review/amounts'
import { type ChainIdentity, identifyChain } from '../review/chain'
import { KNOWN_CHAINS } from '../review/known-chains'
import { typingFor } from '../review/typing'
import { type Attempt, attempt } from './attempt'

export const ANOTHER_CHAIN = 'Another chain'

/** As typed. `name` is a known chain's, `ANOTHER_CHAIN`, or empty. */
export interface NetworkDraft {
  name: string
  genesisHash: string
  symbol: string
  decimals: string
}

export const NO_NETWORK: NetworkDraft = { name: '', genesisHash: '', symbol: '', decimals: '' }

/** What the user says of the chain. Evidence needs this before there is any metadata. */
export interface ChainChoice {
  draft: NetworkDraft
  onChange(draft: NetworkDraft): void
  genesisHash: Attempt<Hex | undefined>
  /** Only one that the user typed. */
  givenToken: Attempt<Token | undefined>
}

export interface Network extends ChainChoice {
  /** Has the token that counts. */
  identity: ChainIdentity
  typing: Typing
}

function genesisOf({ name, genesisHash }: NetworkDraft): Hex | undefined {
  if (name !== ANOTHER_CHAIN) return KNOWN_CHAINS.find((chain) => chain.name === name)?.genesisHash
  if (!genesisHash) return undefined
  const bytes = pastedBytes(genesisHash)
  if (bytes.length !== 32) fail('invalid-value', `A genesis hash has 32 bytes, not ${bytes.length}`)
  return toHex(bytes)
}

function tokenOf({ name, symbol, decimals }: NetworkDraft): Token | undefined {
  if (name !== ANOTHER_CHAIN || !(symbol || decimals)) return undefined
  if (!symbol || !/^\d+$/.test(decimals))
    fail('missing-input', 'A token needs its symbol, and its decimals as a whole number')
  return checkToken({ tokenSymbol: symbol, decimals: Number(decimals) })
}

export const choiceOf = (draft: NetworkDraft, onChange: ChainChoice['onChange']): ChainChoice => ({
  draft,
  onChange,
  genesisHash: attempt(() => genesisOf(draft)),
  givenToken: attempt(() => tokenOf(draft)),
})

export const choiceGap = ({ genesisHash, givenToken }: ChainChoice): string | undefined =>
  genesisHash.error || givenToken.error ? 'Correct the chain above.' : undefined

export function networkOf(runtime: Runtime, choice: ChainChoice): Network {
  const identify = (token?: Token): ChainIdentity =>
    identifyChain(contextOf(runtime), choice.genesisHash.value, token)
  // Refuses another token than a known chain's own.
  const { error } = attempt(() => identify(choice.givenToken.value))
  const givenToken = error === undefined ? choice.givenToken : { error }
  const identity = identify(givenToken.value)
  // Each address field gives its own warning.
  return { ...choice, givenToken, identity, typing: typingFor(runtime, identity, () => {}) }
}

export const NetworkContext: PreactContext<Network | undefined> = createContext<Network | undefined>(
  undefined,
)

/** For views that are only drawn once there is metadata. */
export const useNetwork = (): Network => useContext(NetworkContext) as Network
