import { fail } from '../core/errors'
import { payloadOf } from '../extrinsic/draft'
import { openRequest, type SigningRequest } from '../extrinsic/request'
import { metadataDigest, metadataProof } from '../extrinsic/rfc78/metadata-hash'
import { contextOf } from '../metadata/runtime'
import type { Token } from '../review/amounts'
import { chainOfGenesis } from '../review/chain'
import { subjectOf } from '../review/subject'

// What both devices need of a request.

import type { AnyRuntime } from '../metadata/runtime'

export interface DeviceRequest {
  request: SigningRequest
  accountId: Uint8Array
  callLength: number
  payload: Uint8Array
  /** Where the request has a metadata hash. */
  proof?: Uint8Array
}

export function deviceRequest(
  runtime: AnyRuntime,
  input: SigningRequest | string,
  device: string,
  given: Token | undefined,
): DeviceRequest {
  const { request, draft, accountId } = openRequest(contextOf(runtime), input)
  if (draft.version !== 4)
    fail('unsupported', `${device} does not sign extrinsics of version 5: make the request with version 4`)
  const payload = payloadOf(draft)
  const opened = { request, accountId, callLength: draft.call.length, payload }
  const { metadataHash, genesisHash } = subjectOf(runtime, request)
  if (!metadataHash) return opened
  const { decimals, tokenSymbol } =
    given ??
    chainOfGenesis(genesisHash)?.token ??
    fail('missing-input', 'A metadata proof covers the token: name the chain, or give its token')
  const token = { decimals, tokenSymbol }
  if (metadataDigest(runtime, token) !== metadataHash)
    fail(
      'wrong-runtime',
      "The request's metadata hash is not that of this metadata and token, so the device would refuse it",
    )
  return { ...opened, proof: metadataProof(runtime, { payload }, token) }
}
