import type { VNode } from 'preact'
import { isInRequestFields } from '../../extrinsic/well-known'
import { type BytesLike, decodeRequest, type Runtime, type SigningRequest, toHex } from '../../index'
import { type Span, traceDecode } from '../../scale/index'
import type { Chain } from '../chain'
import { visible } from './basics'
import { SpanTree } from './span-tree'

const dataText = (data: unknown): string =>
  JSON.stringify(data ?? 'None', (_, part) =>
    typeof part === 'bigint' ? String(part) : part instanceof Uint8Array ? toHex(part) : part,
  )

/** Also unfolds a call that older chains pass as opaque bytes. */
function callSpan(runtime: Runtime, call: BytesLike): Span {
  const unfold = (span: Span): Span => {
    const isCall =
      span.key === 'call' && span.value instanceof Uint8Array && !traceDecode(runtime.calls, span.value).error
    return {
      ...span,
      children: isCall ? [callSpan(runtime, span.value as Uint8Array)] : span.children?.map(unfold),
    }
  }
  return unfold(traceDecode(runtime.calls, call).root)
}

/** All that a request would sign. */
export function Review({ chain, request }: { chain: Chain; request: SigningRequest }): VNode {
  const { address, lifetime, extensions, implicits } = decodeRequest(chain.runtime, request)
  const others = (data: Record<string, unknown>, suffix: string): string[][] =>
    Object.entries(data)
      .filter(
        ([name, value]) =>
          value !== null && (!isInRequestFields({ identifier: name }) || request.extensions?.[name]),
      )
      .map(([name, value]) => [name + suffix, dataText(value)])
  const rows = [
    ['Chain', chain.title],
    ['Genesis', request.genesisHash],
    ['Signer', address],
    ['Nonce', request.nonce],
    ['Tip', request.tip ?? '0'],
    [
      'Fee asset',
      request.feeAsset === undefined || request.feeAsset === null ? undefined : dataText(request.feeAsset),
    ],
    [
      'Lifetime',
      lifetime
        ? `Blocks ${lifetime.firstValidBlock} to ${lifetime.lastValidBlock}`
        : 'Immortal: valid for ever',
    ],
    ['Birth hash', typeof request.mortality === 'object' ? request.mortality?.blockHash : undefined],
    ['Metadata hash', request.metadataHash],
    ['Version', request.version === 5 ? `5, extension version ${request.extensionVersion}` : undefined],
    ...others(extensions, ''),
    ...others(implicits, ' (implicit)'),
  ]
  return (
    <>
      <div class="tree">
        <SpanTree span={callSpan(chain.runtime, request.call)} whole />
      </div>
      <dl>
        {rows
          .filter(([, value]) => value !== undefined && value !== null)
          .map(([name, value]) => (
            <div key={name}>
              <dt>{visible(String(name))}</dt>
              <dd>{visible(String(value))}</dd>
            </div>
          ))}
      </dl>
    </>
  )
}
