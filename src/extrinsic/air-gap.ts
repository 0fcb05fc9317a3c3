import { formatAccount } from '../address/account'
import type { ByteArray } from '../core/bytes'
import { concat } from '../core/bytes'
import { fail } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'
import type { SchemeName } from '../keys/key-pair'
import { checkScheme } from '../keys/schemes'
import type { ChainTypes, Untyped } from '../metadata/chain-types'
import { type AnyRuntime, contextOf, type Runtime } from '../metadata/runtime'
import { diagnose } from './diagnosis'
import { assembler, bytesToSign, payloadOf, type SignedExtrinsic } from './draft'
import { extensionsShape } from './layout'
import { type Lifetime, lifetimeOf } from './mortality'
import type { Payload } from './payload'
import { openRequest, type SigningRequest } from './request'

/** What a signing request asks for, with every part decoded. */
export interface DecodedRequest<Call = Untyped> extends Payload<Call> {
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

/** Completes a request with a raw signature. A bad one is an error that says why. */
export function attachSignature(
  runtime: AnyRuntime,
  input: SigningRequest | string,
  signed: { scheme: SchemeName; signature: BytesLike },
): SignedExtrinsic {
  const context = contextOf(runtime)
  const { request, draft, accountId } = openRequest(context, input)
  const scheme = checkScheme(signed?.scheme)
  const signature = toBytes(signed.signature)
  const extrinsic = assembler(context, draft, scheme, accountId)(signature)
  const diagnosis = diagnose(
    draft,
    { scheme, signature, accountId },
    request.genesisHash && toBytes(request.genesisHash),
  )
  if (!diagnosis.valid)
    fail('bad-signature', `The signature does not verify for ${request.address}. ${diagnosis.explanation}`)
  return extrinsic
}
