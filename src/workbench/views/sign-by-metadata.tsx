import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import type { Fields } from '../../core/checks'
import { pastedBytes } from '../../core/pasted'
import { decodeGivenCall } from '../../extrinsic/codec'
import { decodeRequest, prepareExtrinsic, type SigningParams, type SigningRequest } from '../../index'
import { reviewRequest } from '../../review/review'
import { attempt } from '../attempt'
import type { Chain } from '../chain'
import { TextField } from '../components/basics'
import { ChainPicker } from '../components/chain-picker'
import { Form } from '../components/form'
import { MetadataHashButton } from '../components/metadata-hash'
import { SignerAddress } from '../components/signer-address'
import { NoReview, type SignerProps, Signing } from '../components/signing'
import { describeGap, emptyDraft } from '../draft'
import { type OpenFile, textOf } from '../input'
import { choiceGap, useNetwork } from '../network'
import { METADATA_HASH, paramsOf, paramsShape, TIP, takesGenesis } from '../params'
import { useTask } from '../task'

interface Props extends SignerProps {
  chain: Chain
  call: string
  /** A request, which takes the place of the call and the form. */
  file?: OpenFile
  /** The buttons that open and close files. */
  files: VNode
  onCall(call: string): void
}

export function SignByMetadata({ chain, pair, call: hex, file, files, onCall, onNeedAccount }: Props): VNode {
  const { runtime } = chain
  const network = useNetwork()
  const shape = useMemo(() => paramsShape(chain), [chain])
  const [draft, setDraft] = useState(() => emptyDraft(shape) as Fields)
  const [address, setAddress] = useState('')
  const call = useMemo(
    () => (hex ? attempt(() => decodeGivenCall(runtime, pastedBytes(hex))) : undefined),
    [runtime, hex],
  )
  const read = useTask(async () => file && textOf(file), [file])

  /** The request, or what it still lacks. */
  function prepare(): SigningRequest | string {
    const gap = choiceGap(network)
    if (gap) return gap
    if (file) {
      if (read?.error) throw new Error(read.error)
      if (read?.value === undefined) return 'The request is being read…'
      decodeRequest(runtime, read.value)
      return JSON.parse(read.value)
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
      ? prepareExtrinsic(runtime, pastedBytes(hex), signer, params)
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
    [hex, file, file && read, network, draft, pair, address],
  )

  return (
    <div class="page">
      <section class="card fields">
        <h2>What to sign</h2>
        {files}
        <ChainPicker needsGenesis={!file} />
        {!file && (
          <>
            <TextField label="Call" placeholder="0x…" value={hex} problem={call?.error} onChange={onCall} />
            {!pair && <SignerAddress chain={chain} address={address} onChange={setAddress} />}
            <Form
              runtime={runtime}
              shape={shape}
              label=""
              native={[[TIP]]}
              draft={draft}
              onChange={(next) => setDraft(next as Fields)}
            />
            {typeof draft[METADATA_HASH] === 'string' && (
              <MetadataHashButton
                chain={chain}
                token={network.identity.token}
                onHash={(hash) => setDraft({ ...draft, [METADATA_HASH]: hash })}
              />
            )}
          </>
        )}
      </section>
      <div class="fields">
        {typeof prepared === 'object' ? (
          <Signing
            key={`${JSON.stringify(prepared.request)} ${pair?.publicKey}`}
            runtime={runtime}
            hashedRuntime={chain.hashedRuntime}
            pair={pair}
            {...prepared}
            onNeedAccount={onNeedAccount}
          />
        ) : (
          <NoReview gap={prepared} problem={error} pair={pair} onNeedAccount={onNeedAccount} />
        )}
      </div>
    </div>
  )
}
