// What all the signatories of one multisig call must agree on.

import { multisigAccount } from '../../address/derived'
import { accountWriter } from '../../block/origin'
import { type Hex, toHex } from '../../core/hex'
import { blake2b256 } from '../../hash/blake2'
import { contextOf, type Runtime } from '../../metadata/runtime'
import { integerConstant } from '../../review/pallets'
import { refuse } from '../failure'
import { wrappingPallet } from '../wrapping'

export interface Job {
  runtime: Runtime
  pallet: string
  account: string
  /** In the order of their bytes, which the pallet demands. */
  signatories: string[]
  threshold: number
  /** Absent where only its hash was given. */
  call?: Uint8Array
  callHash: Hex
}

export function jobOf(
  runtime: Runtime,
  signatories: readonly Uint8Array[],
  threshold: number,
  subject: { call: Uint8Array } | { hash: Uint8Array },
): Job {
  const context = contextOf(runtime)
  const pallet = wrappingPallet(runtime, 'Multisig', 'as_multi', 'other_signatories')
  const most = integerConstant(context, pallet, 'MaxSignatories')
  if (most !== undefined && signatories.length > most)
    refuse(`This chain allows ${most} signatories, not ${signatories.length}`)
  if ('hash' in subject && subject.hash.length !== 32)
    refuse(`--call-hash: expected 32 bytes, got ${subject.hash.length}`)
  const write = accountWriter(context)
  return {
    runtime,
    pallet,
    account: write(multisigAccount(signatories, threshold)),
    signatories: [...signatories].sort(Buffer.compare).map(write),
    threshold,
    call: 'call' in subject ? subject.call : undefined,
    // The pallet hashes by BLAKE2b, whatever the chain's own hasher.
    callHash: toHex('call' in subject ? blake2b256(subject.call) : subject.hash),
  }
}
