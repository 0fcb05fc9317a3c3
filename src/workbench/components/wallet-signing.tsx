import type { VNode } from 'preact'
import { useRef, useState } from 'preact/hooks'
import { toAccountId } from '../../address/account'
import { sameBytes } from '../../core/bytes'
import { signVaultRequest } from '../../devices/vault-answer'
import type { VaultRequest } from '../../devices/vault-scan'
import type { ReviewText } from '../../review/message'
import { type Attempt, settled } from '../attempt'
import { Problem } from './basics'
import { QrFrames } from './qr-code'
import { ReviewView } from './review'
import type { SignerProps } from './signing'

interface Props extends SignerProps {
  request: VaultRequest
  /** One for each item. */
  reviews: ReviewText[]
}

function Answer({ frames }: { frames: Uint8Array[] }): VNode {
  return (
    <section class="card fields">
      <h2>Signed</h2>
      <p class="muted">Show this to the wallet's camera.</p>
      <QrFrames frames={frames} label="QR code of the answer" />
    </section>
  )
}

/** Reviews and answers a wallet's request. It must be mounted anew for another request. */
export function WalletSigning({ request, reviews, pair, onNeedAccount }: Props): VNode {
  const [at, setAt] = useState(0)
  const [seen, setSeen] = useState(1)
  const [answer, setAnswer] = useState<Attempt<Uint8Array[]>>()
  const top = useRef<HTMLDivElement>(null)
  const count = reviews.length
  const items = request.kind === 'bulk' ? request.items : [request]
  const signers = items.map(({ signer }) => toAccountId(signer))
  const isSigner = pair && signers.every((signer) => sameBytes(signer, pair.accountId))
  const refused = reviews.findIndex(({ refusal }) => refusal)
  const obstacle = signers.some((signer) => !sameBytes(signer, signers[0]))
    ? 'These transactions have different signers, and only one account can be open. Ask for them apart.'
    : refused >= 0 && refused !== at
      ? `Transaction ${refused + 1} is refused, so none will be signed.`
      : undefined
  const maySign = refused < 0 && !obstacle && seen === count
  async function sign(): Promise<void> {
    if (!pair || !isSigner) onNeedAccount()
    else if (maySign) setAnswer(await settled(signVaultRequest(request, pair)))
  }
  function turnTo(index: number): void {
    setAt(index)
    setSeen(Math.max(seen, index + 1))
    top.current?.scrollIntoView()
  }
  return (
    <div class="fields turned" ref={top}>
      <ReviewView
        key={at}
        review={reviews[at]}
        title={count > 1 ? `Review ${at + 1} of ${count}` : undefined}
        detailsTitle={request.kind === 'message' ? 'Details' : undefined}
      >
        <Problem>
          {obstacle ?? (pair && !isSigner ? 'The open account is not this signer.' : answer?.error)}
        </Problem>
        {!answer?.value && !obstacle && (
          <div class="actions">
            <button type="button" class="primary" disabled={isSigner && !maySign} onClick={sign}>
              {isSigner ? (count > 1 ? `Sign all ${count}` : 'Sign') : "Open the signer's account"}
            </button>
            {seen < count && <span class="muted">Read each one first: {count - seen} to go.</span>}
          </div>
        )}
      </ReviewView>
      {count > 1 && (
        <div class="actions">
          <button type="button" disabled={at === 0} onClick={() => turnTo(at - 1)}>
            Previous transaction
          </button>
          <button type="button" disabled={at === count - 1} onClick={() => turnTo(at + 1)}>
            Next transaction
          </button>
        </div>
      )}
      {maySign && isSigner && answer?.value && <Answer frames={answer.value} />}
    </div>
  )
}
