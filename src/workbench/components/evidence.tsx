import type { VNode } from 'preact'
import { hashedRuntimeOf, openMetadata } from '../chain'
import { type OpenFile, textOf } from '../input'
import type { ChainChoice } from '../network'
import { useTask } from '../task'
import { inWorker } from '../worker'
import { Problem, Working } from './basics'
import { type SignerProps, Signing } from './signing'

interface Props extends SignerProps {
  request: OpenFile
  evidence: OpenFile
  code?: OpenFile
  choice: ChainChoice
}

/** Reviews and signs by the proved code's metadata. It is never given the loaded one. */
export function EvidenceSigning({ request, evidence, code, choice, ...signer }: Props): VNode {
  const [genesisHash, token] = [choice.genesisHash.value, choice.givenToken.value]
  const checked = useTask(
    async (signal) => {
      const files = {
        request: await textOf(request),
        evidence: await textOf(evidence),
        code: await code?.bytes,
      }
      const { metadata, v15, ...reviewed } = await inWorker(
        'review',
        { ...files, genesisHash, token },
        signal,
      )
      const runtime = openMetadata(metadata)
      return { ...reviewed, runtime, hashedRuntime: v15 ? hashedRuntimeOf(v15) : () => runtime }
    },
    [request, evidence, code, genesisHash, token?.tokenSymbol, token?.decimals],
  )
  if (checked?.value) return <Signing key={String(signer.pair?.publicKey)} {...signer} {...checked.value} />
  return (
    <section class="card fields">
      <h2>Review</h2>
      {checked ? (
        <Problem>{checked.error}</Problem>
      ) : (
        <Working>Checking the evidence, and running the request…</Working>
      )}
    </section>
  )
}
