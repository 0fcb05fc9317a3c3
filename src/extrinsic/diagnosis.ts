import { uint32At } from '../core/bytes'
import { blake2b256 } from '../hash/blake2'
import type { SchemeName } from '../keys/key-pair'
import { wrapMessage } from '../keys/message'
import { SCHEMES } from '../keys/schemes'
import { Writer } from '../scale/writer'
import { bytesToSign, type Draft, payloadOf, signedForm, withLength } from './draft'
import { isPlaceholder, PLACEHOLDER_NOTE } from './placeholder'
import type { Role } from './well-known'
import { isMortality, roleOf } from './well-known'

/** What was signed in place of the right bytes. `docs/signing.md` explains each. */
export type SignatureMistake =
  | 'payload-not-hashed'
  | 'payload-hashed'
  | 'length-prefix'
  | 'bytes-wrapper'
  | 'genesis-for-birth-hash'
  | 'spec-version'
  | 'transaction-version'
  | 'extension-version-omitted'
  | 'other-scheme'
  | 'placeholder'
  | 'unknown'

/** Whether a signature is good and, if not, the mistake that explains it. */
export type Diagnosis = { valid: true } | { valid: false; mistake: SignatureMistake; explanation: string }

export interface Signature {
  scheme: SchemeName
  signature: Uint8Array
  accountId: Uint8Array
}

type Fault = Extract<Diagnosis, { valid: false }>

export const placeholderFault = (): Fault => ({
  valid: false,
  mistake: 'placeholder',
  explanation: PLACEHOLDER_NOTE,
})

type Guess = [mistake: SignatureMistake, signed: Uint8Array, explanation: string]

/** Chains count their releases in ones, tens, hundreds and thousands. */
const SPEC_STEPS = [1, 2, 3, 4, 5, 10, 20, 100, 1000, 2000]
const TRANSACTION_STEPS = [1, 2]

function withImplicit(draft: Draft, position: number, implicit: Uint8Array): Uint8Array {
  return bytesToSign({
    ...draft,
    implicits: draft.implicits.map((own, i) => (i === position ? implicit : own)),
  })
}

function* neighbours(draft: Draft, role: Role, mistake: SignatureMistake, steps: number[]): Generator<Guess> {
  const position = draft.extensions.findIndex((extension) => roleOf(extension) === role)
  if (draft.implicits[position]?.length !== 4) return
  const right = uint32At(draft.implicits[position], 0)
  for (const wrong of steps.flatMap((step) => [right - step, right + step])) {
    if (wrong < 0) continue
    const writer = new Writer(new Uint8Array(4))
    writer.uint32(wrong)
    const explanation = `It was signed for ${mistake.replace('-', ' ')} ${wrong}, but the metadata is of ${right}`
    yield [mistake, withImplicit(draft, position, writer.bytes), explanation]
  }
}

function* guesses(draft: Draft, genesisHash: Uint8Array | undefined): Generator<Guess> {
  const payload = payloadOf(draft)
  const shortened = (bytes: Uint8Array): Uint8Array => signedForm(bytes, draft.version)
  const hash = blake2b256(payload)
  yield [
    'payload-not-hashed',
    payload,
    `The payload of ${payload.length} bytes was signed as it is, but its BLAKE2b-256 hash must be`,
  ]
  yield [
    'payload-hashed',
    hash,
    `The payload's hash was signed, but a payload of ${payload.length} bytes must be signed as it is`,
  ]
  for (const prefixed of [
    payloadOf({ ...draft, call: withLength(draft.call) }),
    withLength(payload),
    withLength(hash),
  ])
    for (const signed of new Set([shortened(prefixed), prefixed]))
      yield [
        'length-prefix',
        signed,
        'A length prefix was signed with the call or the payload, which has none',
      ]
  for (const signed of [wrapMessage(payload), wrapMessage(hash), blake2b256(wrapMessage(payload))])
    yield ['bytes-wrapper', signed, 'The payload was signed as a message, inside the <Bytes> wrapper']
  const mortality = draft.extensions.findIndex(isMortality)
  if (genesisHash && mortality >= 0)
    yield [
      'genesis-for-birth-hash',
      withImplicit(draft, mortality, genesisHash),
      "The genesis hash was signed in place of the hash of the era's birth block",
    ]
  if (draft.version === 5)
    yield [
      'extension-version-omitted',
      blake2b256(payload.subarray(1)),
      'The payload was signed without the extension version that starts it',
    ]
  yield* neighbours(draft, 'specVersion', 'spec-version', SPEC_STEPS)
  yield* neighbours(draft, 'transactionVersion', 'transaction-version', TRANSACTION_STEPS)
}

export const verifies = ({ scheme, signature, accountId }: Signature, message: Uint8Array): boolean =>
  SCHEMES[scheme].verify(message, signature, accountId)

/** Tries the usual mistakes on the readings of a bad signature, until one of them explains it. */
export function explain(
  draft: Draft,
  readings: readonly Signature[],
  genesisHash: Uint8Array | undefined,
): Fault {
  if (readings.some(isPlaceholder)) return placeholderFault()
  for (const [mistake, signed, explanation] of guesses(draft, genesisHash))
    if (readings.some((reading) => verifies(reading, signed))) return { valid: false, mistake, explanation }
  const [signature] = readings
  const scheme = signature.scheme === 'sr25519' ? 'ed25519' : 'sr25519'
  if (verifies({ ...signature, scheme }, bytesToSign(draft)))
    return {
      valid: false,
      mistake: 'other-scheme',
      explanation: `It is an ${scheme} signature, marked as ${signature.scheme}`,
    }
  return {
    valid: false,
    mistake: 'unknown',
    explanation:
      'No usual mistake explains it. Check the key, the genesis hash, the birth block hash and the metadata; or the bytes changed after signing',
  }
}
