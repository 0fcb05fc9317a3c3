// Accounts and locations as people give them, for the chain that the options name.

import { secp256k1 } from '@noble/curves/secp256k1.js'
import { ecdsaKeyIn, toAccountId } from '../address/account'
import { blake2b256 } from '../hash/blake2'
import { keccak256 } from '../hash/keccak'
import { type AccountRules, accountRules } from '../metadata/account-rules'
import { accountOf, integerOf, looseJsonOf } from './arguments'
import { accountLengthOf, type CommonOptions, runtimeOf } from './command'
import { misuse, refuse } from './failure'

export const rulesOf = (options: CommonOptions): AccountRules =>
  options.metadata ? accountRules(runtimeOf(options)) : { chain: {} }

/** An account of either length. An ecdsa public key gives the account that it has among those of `length`. */
export function anyAccountOf(argument: string, length: 20 | 32): Uint8Array {
  const account = accountOf(argument)
  const key = ecdsaKeyIn(account)
  if (!key) return toAccountId(account)
  if (!secp256k1.utils.isValidPublicKey(key)) refuse('These 33 bytes are no ecdsa public key')
  if (length === 32) return blake2b256(key)
  return keccak256(secp256k1.Point.fromBytes(key).toBytes(false).subarray(1)).slice(12)
}

/** An account that the chain can have. Any other would derive an account that nobody controls. */
export function chainAccountOf(options: CommonOptions, argument: string): Uint8Array {
  const length = accountLengthOf(options)
  const id = anyAccountOf(argument, length)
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
  const id = toAccountId(accountOf(text))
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
