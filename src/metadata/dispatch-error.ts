import { isBytes } from '../core/bytes'
import { isRecord } from '../core/checks'
import { expected, fail } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'
import type { Untyped } from './chain-types'
import { type Context, findNamed } from './context'

/** A `DispatchError` by name. One from a pallet also has that `pallet` and the error's `docs`. */
export interface ExplainedError {
  name: string
  /** The cause, or the data of a module error. */
  value?: Untyped
  pallet?: string
  docs?: string[]
}

/** polkadot-js writes a variant as its name, or as an object of that one key in either case. */
function tagged(json: unknown): unknown {
  const [entry, more] =
    typeof json === 'string' ? [[json]] : isRecord(json) && !json.type ? Object.entries(json) : []
  if (!entry || more) return json
  const [name, value] = entry as [string, unknown]
  const type = name.charAt(0).toUpperCase() + name.slice(1)
  return value === null || value === undefined
    ? { type }
    : { type, value: type === 'Module' ? value : tagged(value) }
}

const numeric = (json: unknown): unknown => (/^\d+$/.test(json as string) ? Number(json) : json)

export function explainError(context: Context, input: unknown): ExplainedError {
  const id = (): number => context.registry.find('sp_runtime::DispatchError')
  const isEncoded = typeof input === 'string' ? input.startsWith('0x') : isBytes(input)
  const error = isEncoded
    ? context.codec(context.registry.shape(id())).decode(input as BytesLike)
    : tagged(input)
  if (!isRecord(error) || typeof error.type !== 'string')
    expected('a DispatchError, decoded or as bytes', error)
  if (error.type !== 'Module') {
    const { name } = findNamed(context.enumShape(id()).variants, 'DispatchError', error.type)
    return error.value === undefined ? { name } : { name, value: error.value }
  }

  const { value } = error
  const [palletIndex, inner] = isRecord(value) ? [value.index, value.error].map(numeric) : []
  if (typeof palletIndex !== 'number') expected('a module error as { index, error }', value)
  // The old form is the variant's index alone. The new one is four bytes, with the variant's fields.
  const data = typeof inner === 'number' ? undefined : toBytes(inner as BytesLike)
  if (data && data.length !== 4) expected('4 bytes of a module error', data)
  const index = data ? data[0] : inner
  const pallet = context.index.allPallets().find((candidate) => candidate.index === palletIndex)
  if (!pallet) fail('not-found', `The error is from pallet ${palletIndex}, which this metadata does not have`)
  const errors = pallet.error && context.enumShape(pallet.error.type)
  const variant = errors?.variants.find((candidate) => candidate.index === index)
  if (!errors || !variant) fail('not-found', `${pallet.name} has no error ${index} in this metadata`)
  return {
    pallet: pallet.name,
    name: variant.name,
    ...(data && variant.shape && { value: context.codec<Untyped>(errors).decodePrefix(data).value.value }),
    docs: [...(variant.docs ?? [])],
  }
}
