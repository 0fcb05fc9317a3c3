import { tolerating } from '../core/errors'
import { toHex } from '../core/hex'
import type { ExplainedError } from '../metadata/dispatch-error'
import type { Runtime } from '../metadata/runtime'

/** v14 does not describe `TransactionValidityError`. Its variants have only ever been added to. */
const KINDS = [
  [
    'Call',
    'Payment',
    'Future',
    'Stale',
    'BadProof',
    'AncientBirthBlock',
    'ExhaustsResources',
    'Custom',
    'BadMandatory',
    'MandatoryValidation',
    'BadSigner',
    'IndeterminateImplicit',
    'UnknownOrigin',
  ],
  ['CannotLookup', 'NoUnsignedValidator', 'Custom'],
]

const CAUSES = new Map([
  ['Payment', 'The account cannot pay the fee.'],
  ['Future', "The nonce is above the account's next one."],
  ['Stale', 'The nonce was used already.'],
  [
    'BadProof',
    'The signature is not over what the runtime expects: its genesis hash, birth block, versions or metadata hash differ.',
  ],
  ['AncientBirthBlock', 'The chain no longer has the hash of the birth block.'],
  ['ExhaustsResources', 'It is too large or too heavy for a block.'],
  ['CannotLookup', 'An address cannot be looked up, or the runtime was built without a metadata hash.'],
])

/** Why a runtime would not include an extrinsic at all. */
export function validityError(runtime: Runtime, bytes: Uint8Array): ExplainedError {
  const described = tolerating(undefined, () =>
    runtime.type('transaction_validity::TransactionValidityError').decode(bytes),
  )
  const name: string = described?.value?.type ?? KINDS[bytes[0]]?.[bytes[1]] ?? toHex(bytes)
  const cause = CAUSES.get(name)
  return { name, ...(bytes.length > 2 && { value: bytes[2] }), ...(cause && { docs: [cause] }) }
}
