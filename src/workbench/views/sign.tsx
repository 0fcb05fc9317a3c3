import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import { pastedBytes } from '../../core/pasted'
import { decodeGivenCall } from '../../extrinsic/codec'
import {
  decodeRequest,
  type KeyPair,
  prepareExtrinsic,
  type SigningParams,
  type SigningRequest,
} from '../../index'
import { contextOf } from '../../metadata/runtime'
import { formatWarning } from '../../review/chain'
import { reviewRequest } from '../../review/review'
import { attempt } from '../attempt'
import type { Chain } from '../chain'
import { FileButton, Problem, TextField } from '../components/basics'
import { ChainPicker } from '../components/chain-picker'
import { Form } from '../components/form'
import { Signing } from '../components/signing'
import { describeGap, emptyDraft } from '../draft'
import { fileText } from '../input'
import { useNetwork } from '../network'
import { paramsOf, paramsShape, TIP, takesGenesis } from '../params'

/** What is to be signed: a call's hex, or a request file. */
export type Subject = { call: string } | { file: string; text: string }

interface Props {
  chain: Chain
  pair?: KeyPair
  subject: Subject
  onSubject(subject: Subject): void
  onNeedAccount(): void
}

export function Sign({ chain, pair, subject, onSubject, onNeedAccount }: Props): VNode {
  const { runtime } = chain
  const network = useNetwork()
  const shape = useMemo(() => paramsShape(chain), [chain])
  const [draft, setDraft] = useState(() => emptyDraft(shape))
  const [address, setAddress] = useState('')
  const call = useMemo(
    () =>
      'call' in subject && subject.call
        ? attempt(() => decodeGivenCall(runtime, pastedBytes(subject.call)))
        : undefined,
    [runtime, subject],
  )

  /** The request, or what it still lacks. */
  function prepare(): SigningRequest | string {
    if (network.genesisHash.error || network.givenToken.error) return 'Correct the chain above.'
    if ('file' in subject) {
      decodeRequest(runtime, subject.text)
      return JSON.parse(subject.text)
    }
    if (!call?.value) return 'Build a call under Browse, paste its hex, or open a request file.'
    if (takesGenesis(chain) && !network.genesisHash.value)
      return 'Choose the chain, or give its genesis hash.'
    let params: SigningParams
    try {
      params = paramsOf(chain, network, shape, draft)
    } catch (error) {
      return describeGap(error)
    }
    const signer = pair?.accountId ?? address
    return signer
      ? prepareExtrinsic(runtime, pastedBytes(subject.call), signer, params)
      : 'Open the account that will sign, or give its address.'
  }
  const { value: prepared, error } = useMemo(
    () =>
      attempt(() => {
        const request = prepare()
        return typeof request === 'string'
          ? request
          : {
              request,
              review: reviewRequest(runtime, request, {
                token: network.givenToken.value,
                genesisHash: network.genesisHash.value,
              }),
            }
      }),
    [subject, network, draft, pair, address],
  )

  return (
    <div class="page">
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
        <ChainPicker needsGenesis={'call' in subject} />
        {'call' in subject && (
          <>
            <TextField
              label="Call"
              placeholder="0x…"
              value={subject.call}
              problem={call?.error}
              onChange={(text) => onSubject({ call: text })}
            />
            {!pair && (
              <TextField
                label="Signer's address"
                hint="for a key that is elsewhere"
                value={address}
                onChange={(text) => setAddress(text.trim())}
                warning={formatWarning(contextOf(runtime), address, network.identity.known)?.message}
              />
            )}
            <Form
              runtime={runtime}
              shape={shape}
              label=""
              native={[[TIP]]}
              draft={draft}
              onChange={setDraft}
            />
          </>
        )}
      </section>
      <div class="fields">
        {typeof prepared === 'object' ? (
          <Signing
            key={`${JSON.stringify(prepared.request)} ${pair?.publicKey}`}
            runtime={runtime}
            pair={pair}
            {...prepared}
            onNeedAccount={onNeedAccount}
          />
        ) : (
          <section class="card fields">
            <h2>Review</h2>
            {error ? (
              <Problem>{error}</Problem>
            ) : (
              <p class="note" role="status">
                {prepared}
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
