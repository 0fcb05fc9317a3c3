import { sameBytes } from '../core/bytes'
import { checkKeys } from '../core/checks'
import { fail, locating, tolerating, under } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'
import type { Context } from '../metadata/context'
import { type AnyRuntime, contextOf } from '../metadata/runtime'
import { decoderOf } from '../scale/decoder'
import { Reader } from '../scale/reader'
import type { Shape } from '../scale/shape'
import { readPreamble } from './codec'
import { type Diagnosis, explain, placeholderFault, type Signature, verifies } from './diagnosis'
import { bytesToSign, callBytes, type Draft, signaturePosition, signerLayout } from './draft'
import { checkMetadataMode, ExtensionFiller, type ExtensionInputs, type SigningParams } from './extensions'
import { extensionsOf, GENERAL_V5, partShape, SIGNED_V4 } from './layout'
import type { Mortality } from './mortality'
import { isPlaceholder, PLACEHOLDER_NOTE } from './placeholder'
import { signatureForms } from './signer-form'
import { isMortality, roleOf } from './well-known'

/** What was signed but is not in the extrinsic. */
export interface VerificationInputs {
  genesisHash?: BytesLike
  /** The hash of the era's birth block, for a mortal extrinsic. */
  blockHash?: BytesLike
  /** For an extrinsic that has `CheckMetadataHash` on. */
  metadataHash?: BytesLike
  /** The `implicit` data of extensions that this library does not know. */
  extensions?: ExtensionInputs
}

type Unsigned = Omit<Draft, 'implicits'>

function unsigned(): never {
  return fail('missing-input', 'The extrinsic has no signature to verify')
}

function slicer(
  context: Context,
  bytes: Uint8Array,
  at: number,
): { reader: Reader; next(key: string, shape: Shape): Uint8Array } {
  const reader = new Reader(bytes, context.options.maxDepth)
  reader.at = at
  const next = (key: string, shape: Shape): Uint8Array => {
    const start = reader.at
    under(key, () => decoderOf(shape)(reader))
    return bytes.subarray(start, reader.at)
  }
  return { reader, next }
}

/** Cuts an extrinsic into its original bytes, since re-encoding could change what was signed. */
function split(context: Context, bytes: Uint8Array): { parts: Unsigned; signer: Uint8Array } {
  const { byte, extensionVersion, bodyStart } = readPreamble(context, bytes)
  if (byte !== SIGNED_V4 && byte !== GENERAL_V5) unsigned()
  const extensions = extensionsOf(context, extensionVersion)
  const { reader, next } = slicer(context, bytes, bodyStart)
  if (byte === SIGNED_V4)
    for (const part of ['address', 'signature'] as const) next(part, partShape(context, part))
  const head = bytes.subarray(bodyStart, reader.at)
  const values = extensions.map(({ key, value }) => next(key, value))
  const parts: Unsigned = {
    version: byte === SIGNED_V4 ? 4 : 5,
    extensionVersion,
    extensions,
    values,
    call: bytes.subarray(reader.at),
  }
  return { parts, signer: byte === SIGNED_V4 ? head : (values[signaturePosition(extensions)] ?? unsigned()) }
}

function readSignature(context: Context, parts: Unsigned, signer: Uint8Array): Signature[] {
  const { tag, account, signature: signatureType, accountFirst } = signerLayout(context, parts)
  if (!sameBytes(signer.subarray(0, tag.length), tag)) unsigned()
  const body = signer.subarray(tag.length)
  const addressLength = account.tag.length + account.length
  const address = accountFirst ? body.subarray(0, addressLength) : body.subarray(-addressLength)
  const signature = accountFirst ? body.subarray(addressLength) : body.subarray(0, -addressLength)
  if (!sameBytes(address.subarray(0, account.tag.length), account.tag))
    fail(
      'unsupported',
      "The extrinsic's address is not an account id, and only the chain's state can look it up",
    )
  const accountId = address.subarray(account.tag.length)
  const readings = [...signatureForms(context, signatureType, account.length)]
    .filter(([, form]) => sameBytes(signature.subarray(0, form.tag.length), form.tag))
    .map(([scheme, form]) => ({ scheme, accountId, signature: signature.subarray(form.tag.length) }))
  return readings.length
    ? readings
    : fail(
        'unsupported',
        "The extrinsic is signed in a scheme of the chain's own, which this library cannot check",
      )
}

/** Whether this is what `placeholderExtrinsic` makes. */
export function hasPlaceholder(runtime: AnyRuntime, extrinsic: Uint8Array): boolean {
  const context = contextOf(runtime)
  return tolerating(false, () => {
    const { parts, signer } = split(context, extrinsic)
    return readSignature(context, parts, signer).some(isPlaceholder)
  })
}

function implicitsOf(
  context: Context,
  { version, extensions, values }: Unsigned,
  inputs: VerificationInputs,
): Uint8Array[] {
  const first = version === 5 ? signaturePosition(extensions) + 1 : 0
  const { genesisHash } = inputs
  return extensions.map((extension, i) => {
    if (i < first) return new Uint8Array()
    // Both a mortal era and an enabled metadata hash show in a first byte other than 0.
    const need = (name: 'blockHash' | 'metadataHash', why: string): BytesLike | undefined => {
      if (!values[i][0]) return undefined
      if (inputs.extensions?.[extension.key]?.implicit !== undefined) return inputs[name]
      return inputs[name] ?? fail('missing-input', `The extrinsic ${why}: give ${name}`)
    }
    const params: SigningParams = { genesisHash, extensions: inputs.extensions }
    if (roleOf(extension) === 'metadataHash')
      params.metadataHash = need('metadataHash', 'was signed with the metadata hash')
    if (isMortality(extension)) {
      const blockHash = need(
        'blockHash',
        "is mortal, so it was signed with the hash of its era's birth block",
      )
      params.mortality = values[i][0] ? ((blockHash && { blockHash }) as Mortality | undefined) : 'immortal'
    }
    return new ExtensionFiller(context, extensions, params).fill(extension, 'implicit')
  })
}

function judge<T>(
  runtime: AnyRuntime,
  extrinsic: BytesLike,
  inputs: VerificationInputs,
  whenBad: (draft: Draft, readings: Signature[]) => T,
  whenPlaceholder: () => T,
): T | undefined {
  checkKeys(
    inputs as unknown,
    ['genesisHash', 'blockHash', 'metadataHash', 'extensions'],
    'input',
    'invalid-argument',
  )
  const context = contextOf(runtime)
  return locating(() => {
    const { parts, signer } = split(context, toBytes(extrinsic))
    const readings = readSignature(context, parts, signer)
    if (readings.some(isPlaceholder)) return whenPlaceholder()
    const draft = { ...parts, implicits: implicitsOf(context, parts, inputs) }
    checkMetadataMode(draft.extensions, draft.values, draft.implicits)
    const message = bytesToSign(draft)
    if (!readings.some((reading) => verifies(reading, message))) return whenBad(draft, readings)
    // A well-signed call that does not decode is no extrinsic of this runtime.
    callBytes(context, draft.call)
    return undefined
  })
}

/** Whether the signature is the one that the runtime would accept. It is an error where that cannot be judged. */
export function verifyExtrinsic(
  runtime: AnyRuntime,
  extrinsic: BytesLike,
  inputs: VerificationInputs,
): boolean {
  const refuse = (): never => fail('missing-input', `The extrinsic is not signed. ${PLACEHOLDER_NOTE}`)
  return judge(runtime, extrinsic, inputs, () => false, refuse) ?? true
}

/** Like `verifyExtrinsic`, but it names the usual mistake that explains a bad signature. */
export function diagnoseExtrinsic(
  runtime: AnyRuntime,
  extrinsic: BytesLike,
  inputs: VerificationInputs,
): Diagnosis {
  const whenBad = (draft: Draft, readings: Signature[]): Diagnosis =>
    explain(draft, readings, inputs.genesisHash ? toBytes(inputs.genesisHash) : undefined)
  return judge(runtime, extrinsic, inputs, whenBad, placeholderFault) ?? { valid: true }
}
