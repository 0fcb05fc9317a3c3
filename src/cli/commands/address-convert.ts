// `address convert`: the same account in another spelling, or across 20 and 32 bytes.

import { formatAccount } from '../../address/account'
import { type AccountMapping, mapAccount } from '../../address/mapping'
import { sameBytes } from '../../core/bytes'
import { anyAccountOf, rulesOf } from '../accounts'
import { accountLengthOf, type CommonOptions, prefixOf } from '../command'
import { refuse } from '../failure'
import { warn } from '../output'

export interface ConvertOptions extends CommonOptions {
  mapping?: AccountMapping
  length?: string
}

const RECORDING_CALLS = { revive: 'Revive.map_account', hydration: 'EVMAccounts.bind_evm_address' }

function mapWithWarning(options: ConvertOptions, id: Uint8Array, mapping: AccountMapping): Uint8Array {
  const mapped = mapAccount(id, mapping)
  if (id.length === 20) {
    if (mapping !== 'frontier')
      warn(
        `This is the account of an Ethereum key or a contract. If the address is the 20-byte form of an account that called ${RECORDING_CALLS[mapping]}, only the chain's state has that account`,
      )
    return mapped
  }
  const reached = mapAccount(mapped, mapping)
  if (!sameBytes(reached, id)) {
    const when =
      mapping === 'frontier'
        ? ', which is never mapped'
        : ` if it was never mapped (${RECORDING_CALLS[mapping]})`
    warn(
      `Money sent to the 20-byte form does not reach this account${when}. It goes to ${formatAccount(reached, prefixOf(options))}`,
    )
  }
  return mapped
}

export function convertAccount(options: ConvertOptions, argument: string): Uint8Array {
  const chainLength = accountLengthOf(options)
  const asked = options.length ? (Number(options.length) as 20 | 32) : undefined
  const id = anyAccountOf(options, argument, options.mapping ? 32 : (asked ?? chainLength))
  if (id.length === asked) return id
  if (options.mapping) return mapWithWarning(options, id, options.mapping)
  // Naming a network asks for SS58, whatever the metadata.
  if (!asked && (!options.metadata || id.length === chainLength || (id.length === 32 && options.network)))
    return id
  const { mapping } = rulesOf(options)
  if (mapping) return mapWithWarning(options, id, mapping)
  const advice = 'Name the rule with --mapping revive, frontier or hydration'
  if (asked) refuse(`Nothing says how ${id.length} bytes map to ${asked}. ${advice}`)
  if (chainLength === 20)
    refuse('This chain has 20-byte accounts. For an SS58 address on another, give --network')
  warn(`This chain has 32-byte accounts, and its metadata implies no mapping from 20 bytes. ${advice}`)
  return id
}
