// The page stands in for a phone with Polkadot Vault.

import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import { utf8 } from '../../core/text'
import { FrameScanner, type ScanProgress } from '../../devices/frames'
import { toVaultAccount } from '../../devices/vault-answer'
import { readVaultPayload, type VaultRequest } from '../../devices/vault-scan'
import { formatAccount, type Hex, type KeyPair } from '../../index'
import { type ReviewText, reviewMessage } from '../../review/message'
import { reviewRequest } from '../../review/review'
import { attempt } from '../attempt'
import { addressPrefixOf, type Chain } from '../chain'
import { Disclosure, visible, Warning } from '../components/basics'
import { ChainFields, ChainPicker } from '../components/chain-picker'
import { CodeReader } from '../components/code-reader'
import { QrFrames } from '../components/qr-code'
import { NoReview, type SignerProps } from '../components/signing'
import { WalletSigning } from '../components/wallet-signing'
import { type ChainChoice, choiceGap } from '../network'

interface Props extends SignerProps {
  chain?: Chain
  choice: ChainChoice
  /** The bytes of a complete scan. They outlive a visit to Account, and a change of metadata. */
  payload?: Uint8Array
  onPayload(payload?: Uint8Array): void
}

function AccountCode({
  chain,
  pair,
  genesisHash,
}: {
  chain?: Chain
  pair?: KeyPair
  genesisHash?: Hex
}): VNode {
  if (!pair || !genesisHash)
    return <p class="note">{pair ? 'Choose the chain above first.' : 'Open an account first.'}</p>
  const prefix = addressPrefixOf(chain, genesisHash)
  return (
    <div class="fields tight frames">
      <QrFrames
        frames={[utf8(toVaultAccount(pair.accountId, genesisHash, { prefix }))]}
        label="QR code of the account"
      />
      <code>{formatAccount(pair.accountId, prefix)}</code>
      <p class="muted">In the wallet, add a Polkadot Vault account and scan this. It holds no secret.</p>
    </div>
  )
}

function Frames({ onPayload }: Pick<Props, 'onPayload'>): VNode {
  const [scanner] = useState(() => new FrameScanner())
  const [progress, setProgress] = useState<ScanProgress>()
  function add(frame: Uint8Array): boolean {
    // The camera and the files may both have a frame on its way.
    if (scanner.payload()) return true
    const next = scanner.add(frame)
    setProgress((last) => ({ ...next, restarted: next.restarted || Boolean(last?.restarted) }))
    const payload = scanner.payload()
    if (payload) onPayload(payload)
    return payload !== undefined
  }
  return (
    <>
      <CodeReader what="the wallet's request" onCode={add} />
      {progress && (
        <p class="note working" role="status">
          <progress aria-hidden="true" value={progress.received} max={progress.total} />
          Frames: {progress.received} of {progress.total}
        </p>
      )}
      <Warning>
        {progress?.restarted ? 'A frame of another request came, so the scan started again.' : undefined}
      </Warning>
    </>
  )
}

function reviewsOf(
  chain: Chain | undefined,
  choice: ChainChoice,
  payload: Uint8Array,
): { request: VaultRequest; reviews: ReviewText[] } {
  const [genesisHash, token] = [choice.genesisHash.value, choice.givenToken.value]
  // A proof can be held to the metadata only by its v15.
  const request = readVaultPayload(chain && (attempt(chain.hashedRuntime).value ?? chain.runtime), payload)
  if (request.kind === 'message') return { request, reviews: [reviewMessage(request, genesisHash)] }
  const items = request.kind === 'bulk' ? request.items : [request]
  const { runtime } = chain as Chain
  return { request, reviews: items.map((item) => reviewRequest(runtime, item, { genesisHash, token })) }
}

export function Scan({ chain, choice, payload, onPayload, ...signer }: Props): VNode {
  const gap = choiceGap(choice)
  const read = useMemo(
    () => payload && attempt(() => reviewsOf(chain, choice, payload)),
    [chain, choice, payload],
  )
  return (
    <div class="page">
      <section class="card fields">
        <h2>Sign for a wallet</h2>
        <p class="muted">
          This page stands in for a phone with Polkadot Vault. A transaction needs its chain's metadata; a
          message needs none.
        </p>
        {chain ? (
          <ChainPicker />
        ) : (
          <ChainFields choice={choice} hint="as you know it, not as the wallet says" />
        )}
        <Disclosure label="Show the account for a wallet to import">
          <AccountCode chain={chain} pair={signer.pair} genesisHash={choice.genesisHash.value} />
        </Disclosure>
        {payload ? (
          <div class="actions">
            <button type="button" onClick={() => onPayload(undefined)}>
              Scan another request
            </button>
            <span class="muted">All frames have arrived.</span>
          </div>
        ) : (
          <Frames onPayload={onPayload} />
        )}
      </section>
      {read?.value && !gap ? (
        <WalletSigning {...read.value} {...signer} />
      ) : (
        <NoReview
          gap={gap ?? "Scan the wallet's request, or open pictures of its frames."}
          problem={read?.error && visible(read.error)}
          {...signer}
        />
      )}
    </div>
  )
}
