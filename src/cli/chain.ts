import { locating } from '../core/errors'
import { type Hex, toHex } from '../core/hex'
import { memoize } from '../core/memo'
import type { SigningRequest } from '../extrinsic/request'
import { contextOf, type Runtime } from '../metadata/runtime'
import type { Typing } from '../metadata/typed-json'
import type { Token } from '../review/amounts'
import { type ChainIdentity, chainNamed, identifyChain } from '../review/chain'
import { type Review, reviewRequests } from '../review/review'
import type { WalletRequest } from '../review/subject'
import { typedAmount, typingFor } from '../review/typing'
import type { ReviewWarning } from '../review/warnings'
import { bigIntegerOf, integerOf, optionalBytes, textOf } from './arguments'
import { about, misuse, refuse } from './failure'

// The options that say which chain, and so which token, a command is about.

import { type Command, Option } from 'commander'
import { warn } from './output'

export interface ChainOptions {
  chain?: string
  symbol?: string
  decimals?: string
  genesisHash?: string
}

export const withChain = (command: Command): Command =>
  command
    .addOption(
      new Option(
        '--chain <name>',
        'a known chain, for its genesis hash and token: see "subscale chains"',
      ).env('SUBSCALE_CHAIN'),
    )
    .option('--symbol <symbol>', "any other chain's token, such as UNIT")
    .option('--decimals <number>', "that token's decimals")

export const withGenesis = (command: Command): Command =>
  withChain(command).option(
    '--genesis-hash <hex>',
    "the hash of the chain's block 0, where --chain does not know it",
  )

export function givenToken({ symbol, decimals }: ChainOptions): Token | undefined {
  if (symbol === undefined && decimals === undefined) return undefined
  if (symbol === undefined || decimals === undefined) misuse('A token needs both --symbol and --decimals')
  return { tokenSymbol: symbol, decimals: integerOf('--decimals', decimals) }
}

/** Standard input can be read only once. */
const flaggedGenesis: (options: ChainOptions) => Hex | undefined = memoize((options: ChainOptions) => {
  const bytes = optionalBytes('--genesis-hash', options.genesisHash)
  return bytes && toHex(bytes)
})

/** The genesis hash that this machine's own options name. */
export function genesisOf(options: ChainOptions): Hex | undefined {
  const given = flaggedGenesis(options)
  if (!options.chain) return given
  const { name, genesisHash } = chainNamed(options.chain)
  if (given && given !== genesisHash) refuse(`--genesis-hash is not that of ${name}, which --chain names`)
  return genesisHash
}

export function chainOf(runtime: Runtime, options: ChainOptions): ChainIdentity {
  const chain = identifyChain(contextOf(runtime), genesisOf(options), givenToken(options))
  if (options.chain && chain.refusal) refuse(chain.refusal)
  return chain
}

/** How this command's JSON is read: with amounts in the chain's token, and a warning for a foreign address. */
export const typingOf = (
  runtime: Runtime,
  options: ChainOptions,
  onWarning = ({ message }: ReviewWarning): void => warn(message),
): Typing => typingFor(runtime, chainOf(runtime, options), onWarning)

/** An amount in tokens with their symbol, or a whole number of the smallest unit. */
export function amountOf(runtime: Runtime, options: ChainOptions, flag: string, argument: string): bigint {
  const text = textOf(argument)
  if (text.startsWith('{')) return bigIntegerOf(flag, text)
  const { token } = chainOf(runtime, options)
  return about(flag, () => typedAmount(text, token))
}

/** The review of requests, with what the options know of their chain. */
export function reviewOf(
  runtime: Runtime,
  options: ChainOptions,
  requests: readonly (SigningRequest | WalletRequest)[],
): Review {
  return locating(() =>
    reviewRequests(runtime, requests, { token: givenToken(options), genesisHash: genesisOf(options) }),
  )
}
