import { formatAccount } from '../address/account'
import type { ByteArray } from '../core/bytes'
import { concat } from '../core/bytes'
import { checkKeys } from '../core/checks'
import { fail } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'
import type { SchemeName } from '../keys/key-pair'
import { checkScheme, SCHEME_NAMES } from '../keys/schemes'
import type { ChainTypes, Untyped } from '../metadata/chain-types'
import { type AnyRuntime, contextOf, type Runtime } from '../metadata/runtime'
import { explain, verifies } from './diagnosis'
import { assembler, bytesToSign, payloadOf, type SignedExtrinsic, signerLayout } from './draft'
import { rawReadings } from './given-signature'
import { extensionsShape } from './layout'
import { type Lifetime, lifetimeOf } from './mortality'
import type { Payload } from './payload'
import { placeholderSignature } from './placeholder'
import { openRequest, type SigningRequest } from './request'
import { signatureForm, signatureForms } from './signer-form'

/** What a signing request asks for, with every part decoded. */
export interface DecodedRequest<Call = Untyped> extends Omit<Payload<Call>, 'mismatch'> {
  address: string
  version: 4 | 5
  /** For a request whose `mortality` is not `'immortal'`. */
  lifetime?: Lifetime
}

/** The exact bytes to give a signer, rebuilt from the request's fields. */
export function signingBytes(runtime: AnyRuntime, request: SigningRequest | string): ByteArray {
  return bytesToSign(openRequest(contextOf(runtime), request).draft)
}

/** The payload before any hashing, for a device that decodes it and hashes it by itself, as a Ledger does. */
export function signingPayload(runtime: AnyRuntime, request: SigningRequest | string): ByteArray {
  return payloadOf(openRequest(contextOf(runtime), request).draft)
}

/** All that a request asks for, decoded from the very bytes that would be signed. */
export function decodeRequest<C extends ChainTypes>(
  runtime: Runtime<C>,
  input: SigningRequest | string,
): DecodedRequest<C['call']['value']> {
  const context = contextOf(runtime)
  const { request, draft, accountId } = openRequest(context, input)
  const decode = (part: 'value' | 'implicit', bytes: Uint8Array[]): Untyped =>
    context.codec(extensionsShape(draft.extensions, part)).decode(concat(...bytes)) ?? {}
  return {
    address: formatAccount(accountId, context.addressPrefix()),
    version: draft.version,
    extensionVersion: draft.extensionVersion,
    call: runtime.calls.decode(draft.call),
    extensions: decode('value', draft.values),
    implicits: decode('implicit', draft.implicits),
    ...(request.mortality &&
      request.mortality !== 'immortal' && { lifetime: lifetimeOf(runtime, request.mortality) }),
  }
}

/**
 * Completes a request with a signature, raw or after its scheme byte. An ecdsa one may also be `r ‖ s` or DER.
 * A bad one is an error that says why.
 */
export function attachSignature(
  runtime: AnyRuntime,
  input: SigningRequest | string,
  signed: { scheme: SchemeName; signature: BytesLike },
): SignedExtrinsic {
  const context = contextOf(runtime)
  const { request, draft, accountId } = openRequest(context, input)
  const scheme = checkScheme(signed?.scheme)
  const assemble = assembler(context, draft, scheme, accountId)
  const form = signatureForm(context, signerLayout(context, draft).signature, accountId.length, scheme)
  const readings = rawReadings(toBytes(signed.signature), scheme, form).map((signature) => ({
    scheme,
    signature,
    accountId,
  }))
  const message = bytesToSign(draft)
  const good = readings.find((reading) => verifies(reading, message))
  if (good) return assemble(good.signature)
  const { explanation } = explain(draft, readings, request.genesisHash && toBytes(request.genesisHash))
  return fail('bad-signature', `The signature does not verify for ${request.address}. ${explanation}`)
}

/** The schemes in which the chain takes a request's signature, the usual one first. */
export function schemesFor(runtime: AnyRuntime, request: SigningRequest | string): SchemeName[] {
  const context = contextOf(runtime)
  const { signature, account } = signerLayout(context, openRequest(context, request).draft)
  const forms = signatureForms(context, signature, account.length)
  return SCHEME_NAMES.filter((scheme) => forms.has(scheme))
}

/**
 * A request's extrinsic at its real length, to ask for its fee. A fixed mark, which no chain accepts, stands
 * for the signature. `scheme` is sr25519 unless told, or else the first that the chain takes.
 */
export function placeholderExtrinsic(
  runtime: AnyRuntime,
  request: SigningRequest | string,
  options: { scheme?: SchemeName } = {},
): ByteArray {
  checkKeys(options as unknown, ['scheme'], 'option', 'invalid-argument')
  const context = contextOf(runtime)
  const { draft, accountId } = openRequest(context, request)
  const scheme = checkScheme(options.scheme ?? schemesFor(runtime, request)[0] ?? 'sr25519')
  return toBytes(assembler(context, draft, scheme, accountId)(placeholderSignature(scheme)).hex)
}
