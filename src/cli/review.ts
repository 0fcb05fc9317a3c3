// What a person sees of signing requests before they sign.

import { decodeRequest } from '../extrinsic/air-gap'
import type { Lifetime } from '../extrinsic/mortality'
import { openRequest, type SigningRequest } from '../extrinsic/request'
import { isInRequestFields, isPayment } from '../extrinsic/well-known'
import { contextOf, type Runtime } from '../metadata/runtime'
import { traceDecode } from '../scale/trace'
import { heading, type Line, table } from './output'
import { indented, treeLines } from './render'

const grouped = (digits: string): string => digits.replace(/\B(?=(\d{3})+$)/g, ' ')

function lifetimeText(lifetime: Lifetime | undefined): string {
  if (!lifetime) return 'immortal: it stays valid for ever'
  return `blocks ${lifetime.firstValidBlock} to ${lifetime.lastValidBlock} (period ${lifetime.period})`
}

/** Every other extension that carries anything, since a chain's own may move money too. */
function otherExtensions(runtime: Runtime, request: SigningRequest): string[] {
  const context = contextOf(runtime)
  const { draft } = openRequest(context, request)
  return draft.extensions.flatMap((extension, i) => {
    const paysInAsset = isPayment(extension) && request.feeAsset !== undefined
    if (
      isInRequestFields({ identifier: extension.key }) &&
      !paysInAsset &&
      !request.extensions?.[extension.key]
    )
      return []
    return (['value', 'implicit'] as const).flatMap((part) => {
      const bytes = (part === 'value' ? draft.values : draft.implicits)[i]
      const title = `${extension.key}${part === 'value' ? '' : ' (implicit)'}`
      return bytes.length
        ? [title, ...indented(treeLines(traceDecode(context.codec(extension[part]), bytes).root))]
        : []
    })
  })
}

/** Requests that differ only in their call and nonce. The facts come last, so that no long call hides them. */
export function reviewLines(runtime: Runtime, requests: readonly SigningRequest[]): Line[] {
  const [first] = requests
  const last = requests[requests.length - 1]
  const { mortality } = first
  const { address, lifetime } = decodeRequest(runtime, first)
  const calls = requests.flatMap((request, i) => [
    heading(requests.length > 1 ? `Call ${i + 1} of ${requests.length}, nonce ${request.nonce}` : 'Call'),
    ...indented(treeLines(traceDecode(runtime.calls, request.call).root, runtime)),
  ])
  const rows = [
    ['Chain', `${runtime.specName} ${runtime.specVersion}`],
    ['Genesis', first.genesisHash],
    ['Signer', address],
    ['Nonce', first === last ? first.nonce : `${first.nonce} to ${last.nonce}`],
    ['Tip', grouped(String(first.tip ?? 0))],
    ['Lifetime', lifetimeText(lifetime)],
    ['Birth hash', typeof mortality === 'object' ? mortality?.blockHash : undefined],
    ['Metadata hash', first.metadataHash],
    ['Version', first.version === 5 ? `5, extension version ${first.extensionVersion}` : undefined],
  ].filter((row): row is string[] => row[1] !== undefined)
  const others = otherExtensions(runtime, first)
  return [
    ...calls,
    ...(others.length ? [heading('Extensions'), ...indented(others)] : []),
    heading('Transaction'),
    ...table(rows, '  '),
  ]
}
