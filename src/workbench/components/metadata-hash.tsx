import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { metadataDigest } from '../../extrinsic/rfc78/metadata-hash'
import type { Hex } from '../../index'
import type { Token } from '../../review/amounts'
import { attempt } from '../attempt'
import type { Chain } from '../chain'
import { Problem } from './basics'

interface Props {
  chain: Chain
  token?: Token
  onHash(hash: Hex): void
}

export function MetadataHashButton({ chain, token, onHash }: Props): VNode {
  const [problem, setProblem] = useState<string>()
  function compute(): void {
    const { value, error } = attempt(() => token && metadataDigest(chain.hashedRuntime(), token))
    setProblem(error)
    if (value) onHash(value)
  }
  return (
    <>
      <div class="actions">
        <button type="button" disabled={!token} onClick={compute}>
          Compute the metadata hash
        </button>
        {!token && <span class="muted">It covers the token: choose the chain, or give its token.</span>}
      </div>
      <Problem>{problem}</Problem>
    </>
  )
}
