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
import { AskPhone } from './ask-phone'
import { Attach } from './attach'
import { Check, Disclosure, Problem } from './basics'
import { AskLedger } from './ledger'
import { ReviewView } from './review'
import { Signed } from './signed'

export interface SignerProps {
  pair?: KeyPair
  onNeedAccount(): void
}

interface Props extends SignerProps {
  runtime: Runtime
  hashedRuntime(): Runtime
  request: SigningRequest
  review: Review
}

/** Stands in for the review, and says what is wrong or still lacking. */
export function NoReview({
  gap,
  problem,
  pair,
  onNeedAccount,
}: SignerProps & { gap?: string; problem?: string }): VNode {
  return (
    <section class="card fields">
      <h2>Review</h2>
      {problem ? (
        <Problem>{problem}</Problem>
      ) : (
        <p class="note" role="status">
          {gap}
        </p>
      )}
      {!pair && (
        <div class="actions">
          <button type="button" onClick={onNeedAccount}>
            Open an account
          </button>
        </div>
      )}
    </section>
  )
}

/** Keyed by its request and its key, so that a result never outlives what it was made from. */
export function Signing({ runtime, hashedRuntime, pair, request, review, onNeedAccount }: Props): VNode {
  const [signed, setSigned] = useState<Attempt<SignedExtrinsic>>()
  const isSigner = pair && formatAccount(pair.accountId, 0) === formatAccount(review.signer, 0)
  const [allowsFailure, setAllowsFailure] = useState(false)
  const wouldFail = review.prediction?.wouldFail
  const maySign = !review.refusal && (!wouldFail || allowsFailure)
  const onSigned = (value: SignedExtrinsic): void => setSigned({ value })
  const elsewhere = { runtime, hashedRuntime, request, token: review.chain.token, onSigned }
  function sign(): void {
    if (!pair || !isSigner) onNeedAccount()
    else if (maySign)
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
        {wouldFail && !signed?.value && (
          <Check label="Sign it although it would fail" checked={allowsFailure} onChange={setAllowsFailure} />
        )}
        <div class="actions">
          {!signed?.value && (
            <button type="button" class="primary" disabled={isSigner && !maySign} onClick={sign}>
              {isSigner ? 'Sign' : "Open the signer's account"}
            </button>
          )}
          <button type="button" onClick={() => downloadJson('request.json', request)}>
            Save the request
          </button>
        </div>
      </ReviewView>
      {maySign &&
        (signed?.value ? (
          <Signed {...signed.value} />
        ) : (
          <section class="card fields">
            <Disclosure label="Sign on a phone with Polkadot Vault">
              <AskPhone {...elsewhere} />
            </Disclosure>
            <Disclosure label="Sign on a Ledger">
              <AskLedger {...elsewhere} />
            </Disclosure>
            <Disclosure label="Attach a signature made elsewhere">
              <Attach {...elsewhere} />
            </Disclosure>
          </section>
        ))}
    </>
  )
}
