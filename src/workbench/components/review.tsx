import type { VNode } from 'preact'
import { decodeRequest, type SigningRequest, toHex } from '../../index'
import { traceDecode } from '../../scale/index'
import type { Chain } from '../chain'
import { visible } from './basics'
import { SpanTree } from './span-tree'

/** These have rows of their own. */
const SHOWN =
  /^(Check(SpecVersion|TxVersion|Genesis|Mortality|Era|Nonce|MetadataHash)|ChargeTransactionPayment)$/

const dataText = (data: unknown): string =>
  JSON.stringify(data ?? 'None', (_, part) =>
    typeof part === 'bigint' ? String(part) : part instanceof Uint8Array ? toHex(part) : part,
  )

/** All that a request would sign. */
export function Review({ chain, request }: { chain: Chain; request: SigningRequest }): VNode {
  const { address, lifetime, extensions, implicits } = decodeRequest(chain.runtime, request)
  const others = (data: Record<string, unknown>, suffix: string): string[][] =>
    Object.entries(data)
      .filter(
        ([name, value]) =>
          value !== null &&
          (!SHOWN.test(name) ||
            request.extensions?.[name] ||
            (name.startsWith('Charge') && request.feeAsset)),
      )
      .map(([name, value]) => [name + suffix, dataText(value)])
  const rows = [
    ['Chain', chain.title],
    ['Genesis', request.genesisHash],
    ['Signer', address],
    ['Nonce', request.nonce],
    ['Tip', request.tip ?? '0'],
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
        <SpanTree span={traceDecode(chain.runtime.calls, request.call).root} whole />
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
