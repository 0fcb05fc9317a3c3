// Accounts and locations as people give them, for the chain that the options name.

import { secp256k1 } from '@noble/curves/secp256k1.js'
import { ecdsaKeyIn, toAccountId } from '../address/account'
import type { Hex } from '../core/hex'
import { fromVaultAccount } from '../devices/vault-answer'
import { accountOf as accountOfKey } from '../keys/secp256k1'
import { type AccountRules, accountRules } from '../metadata/account-rules'
import { contextOf } from '../metadata/runtime'
import { chainOfGenesis, identifyChain } from '../review/chain'
import { integerOf, looseJsonOf, textOf } from './arguments'
import { type ChainOptions, genesisOf } from './chain'
import { accountLengthOf, type CommonOptions, runtimeOf } from './command'
import { misuse, refuse } from './failure'
import { warn } from './output'

export const rulesOf = (options: CommonOptions): AccountRules =>
  options.metadata ? accountRules(runtimeOf(options)) : { chain: {} }

type Options = CommonOptions & ChainOptions

function isOtherChain(options: Options, genesisHash: Hex): boolean {
  const named = genesisOf(options)
  if (named) return named !== genesisHash
  return Boolean(options.metadata && identifyChain(contextOf(runtimeOf(options)), genesisHash).refusal)
}

/**
 * An address, the hex of an account or a public key with or without `0x`, or the text of Polkadot Vault's QR code. That
 * names a chain, and the phone `signs` for no other.
 */
export function accountOf(options: Options, argument: string, { signs = false } = {}): string {
  const text = textOf(argument)
  if (!/^(substrate|ethereum|secret):/i.test(text))
    return text.replace(/^(?:0x)?([\da-f]{40}|[\da-f]{64}|[\da-f]{66})$/i, '0x$1')
  const { address, genesisHash } = fromVaultAccount(text)
  if (genesisHash && isOtherChain(options, genesisHash)) {
    const other = `Polkadot Vault has ${address} for ${chainOfGenesis(genesisHash)?.name ?? genesisHash}, which is not this chain`
    if (signs) refuse(`${other}. Add the key to this chain on the phone, or give the address alone`)
    warn(other)
  }
  return address
}

/** An account of either length. An ecdsa public key gives the account that it has among those of `length`. */
export function anyAccountOf(options: Options, argument: string, length: 20 | 32): Uint8Array {
  const account = accountOf(options, argument)
  const key = ecdsaKeyIn(account)
  if (!key) return toAccountId(account)
  if (!secp256k1.utils.isValidPublicKey(key)) refuse('These 33 bytes are no ecdsa public key')
  return accountOfKey(length === 32 ? 'ecdsa' : 'ethereum', key)
}

/** An account that the chain can have. Any other would derive an account that nobody controls. */
export function chainAccountOf(
  options: CommonOptions,
  argument: string,
  length = accountLengthOf(options),
): Uint8Array {
  const id = anyAccountOf(options, argument, length)
  if (!options.metadata || id.length === length) return id
  return refuse(
    length === 20
      ? 'This chain has 20-byte accounts, so it takes no SS58 address or 32-byte account. Give the 0x address'
      : 'This chain has 32-byte accounts. For the one behind a 20-byte address, see subscale address convert',
  )
}

function terminalOf(text: string): unknown {
  if (text === 'treasury') return { Plurality: { id: 'Treasury', part: 'Voice' } }
  if (text.startsWith('pallet:')) return { PalletInstance: integerOf("The pallet's index", text.slice(7)) }
  const id = toAccountId(accountOf({}, text))
  return id.length === 20 ? { AccountKey20: { key: id } } : { AccountId32: { id } }
}

/** A location's JSON, or its short form: a chain, and after a slash something on it. */
export function locationOf(argument: string): unknown {
  const given = looseJsonOf(argument)
  if (typeof given !== 'string') return given
  const [, chain, paraId, terminal] =
    /^(parent|(?:sibling|child):(\w+))(?:\/(.+))?$/.exec(given) ??
    misuse(
      "Expected a location's JSON, or parent, sibling:ID or child:ID, then /ACCOUNT, /pallet:INDEX or /treasury",
    )
  const junctions = [
    ...(paraId ? [{ Parachain: integerOf('The parachain id', paraId) }] : []),
    ...(terminal ? [terminalOf(terminal)] : []),
  ]
  return {
    parents: chain.startsWith('child') ? 0 : 1,
    interior: junctions.length ? { [`X${junctions.length}`]: junctions } : 'Here',
  }
}
