import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import {
  attachSignature,
  formatAccount,
  type KeyPair,
  type Runtime,
  type SignedExtrinsic,
  type SigningRequest,
  signingBytes,
} from '../../index'
import type { Review } from '../../review/review'
import { type Attempt, attempt } from '../attempt'
import { downloadJson } from '../download'
import { Attach } from './attach'
import { Problem } from './basics'
import { ReviewView } from './review'
import { Signed } from './signed'

interface Props {
  runtime: Runtime
  pair?: KeyPair
  request: SigningRequest
  review: Review
  onNeedAccount(): void
}

/** Keyed by its request and its key, so that a result never outlives what it was made from. */
export function Signing({ runtime, pair, request, review, onNeedAccount }: Props): VNode {
  const [signed, setSigned] = useState<Attempt<SignedExtrinsic>>()
  const isSigner = pair && formatAccount(pair.accountId, 0) === formatAccount(review.signer, 0)
  function sign(): void {
    if (review.refusal) return
    if (!pair || !isSigner) onNeedAccount()
    else
      setSigned(
        attempt(() =>
          attachSignature(runtime, request, {
            scheme: pair.scheme,
            signature: pair.sign(signingBytes(runtime, request)),
          }),
        ),
      )
  }
  return (
    <>
      <ReviewView review={review}>
        <Problem>{pair && !isSigner ? 'The open account is not this signer.' : signed?.error}</Problem>
        <div class="actions">
          {!signed?.value && (
            <button type="button" class="primary" onClick={sign}>
              {isSigner ? 'Sign' : "Open the signer's account"}
            </button>
          )}
          <button type="button" onClick={() => downloadJson('request.json', request)}>
            Save the request
          </button>
        </div>
      </ReviewView>
      {!review.refusal &&
        (signed?.value ? (
          <Signed {...signed.value} />
        ) : (
          <Attach runtime={runtime} request={request} onSigned={(value) => setSigned({ value })} />
        ))}
    </>
  )
}
