import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import { pastedBytes } from '../../core/pasted'
import { decodeGivenCall } from '../../extrinsic/codec'
import {
  attachSignature,
  decodeRequest,
  formatAccount,
  type KeyPair,
  prepareExtrinsic,
  type SignedExtrinsic,
  type SigningRequest,
  signingBytes,
} from '../../index'
import { type Attempt, attempt } from '../attempt'
import type { Chain } from '../chain'
import { Attach } from '../components/attach'
import { FileButton, Problem, TextField } from '../components/basics'
import { Form } from '../components/form'
import { Review } from '../components/review'
import { Signed } from '../components/signed'
import { describeGap, draftValue, emptyDraft } from '../draft'
import { fileText } from '../input'
import { paramsOf, paramsShape } from '../params'

/** What is to be signed: a call's hex, or a request file. */
export type Subject = { call: string } | { file: string; text: string }

interface Props {
  chain: Chain
  pair?: KeyPair
  subject: Subject
  onSubject(subject: Subject): void
  onNeedAccount(): void
}

/** Keyed by its request and its key, so that a result never outlives what it was made from. */
function Signing({
  chain,
  pair,
  request,
  onNeedAccount,
}: Omit<Props, 'subject' | 'onSubject'> & { request: SigningRequest }): VNode {
  const { runtime } = chain
  const [signed, setSigned] = useState<Attempt<SignedExtrinsic>>()
  const { address } = decodeRequest(runtime, request)
  const isSigner = pair && formatAccount(pair.accountId, 0) === formatAccount(address, 0)
  const sign = (key: KeyPair): void =>
    setSigned(
      attempt(() =>
        attachSignature(runtime, request, {
          scheme: key.scheme,
          signature: key.sign(signingBytes(runtime, request)),
        }),
      ),
    )
  return (
    <>
      <section class="card fields">
        <h2>Review</h2>
        <Review chain={chain} request={request} />
        <Problem>{pair && !isSigner ? 'The open account is not this signer.' : signed?.error}</Problem>
        {!signed?.value && (
          <div class="actions">
            <button
              type="button"
              class="primary"
              onClick={() => (pair && isSigner ? sign(pair) : onNeedAccount())}
            >
              {isSigner ? 'Sign' : "Open the signer's account"}
            </button>
          </div>
        )}
      </section>
      {signed?.value ? (
        <Signed {...signed.value} />
      ) : (
        <Attach runtime={runtime} request={request} onSigned={(value) => setSigned({ value })} />
      )}
    </>
  )
}

export function Sign({ chain, pair, subject, onSubject, onNeedAccount }: Props): VNode {
  const { runtime } = chain
  const shape = useMemo(() => paramsShape(chain), [chain])
  const [draft, setDraft] = useState(() => emptyDraft(shape))
  const call =
    'call' in subject && subject.call
      ? attempt(() => decodeGivenCall(runtime, pastedBytes(subject.call)))
      : undefined

  /** The request, or what it still lacks. */
  function prepare(): SigningRequest | string {
    if ('file' in subject) {
      decodeRequest(runtime, subject.text)
      return JSON.parse(subject.text)
    }
    if (!call?.value) return 'Build a call under Browse, paste its hex, or open a request file.'
    let values: unknown
    try {
      values = draftValue(shape, draft)
    } catch (error) {
      return describeGap(error)
    }
    return pair
      ? prepareExtrinsic(runtime, pastedBytes(subject.call), pair.accountId, paramsOf(chain, values as never))
      : 'Open the account that will sign.'
  }
  const { value: request, error } = attempt(prepare)

  return (
    <div class="page columns">
      <section class="card fields">
        <h2>What to sign</h2>
        <div class="actions">
          <FileButton
            label="Open a request file"
            onFile={async (file) =>
              onSubject({ file: file.name, text: await fileText(file).catch(() => '') })
            }
          />
          {'file' in subject && (
            <button type="button" onClick={() => onSubject({ call: '' })}>
              Close {subject.file}
            </button>
          )}
        </div>
        {'call' in subject && (
          <>
            <TextField
              label="Call"
              placeholder="0x…"
              value={subject.call}
              problem={call?.error}
              onChange={(text) => onSubject({ call: text })}
            />
            <Form runtime={runtime} shape={shape} label="" draft={draft} onChange={setDraft} />
          </>
        )}
      </section>
      <div class="fields">
        {typeof request === 'object' ? (
          <Signing
            key={`${JSON.stringify(request)} ${pair?.publicKey}`}
            chain={chain}
            pair={pair}
            request={request}
            onNeedAccount={onNeedAccount}
          />
        ) : (
          <section class="card fields">
            <h2>Review</h2>
            {error ? (
              <Problem>{error}</Problem>
            ) : (
              <p class="note" role="status">
                {request}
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
        )}
      </div>
    </div>
  )
}
