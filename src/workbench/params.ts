// The signing parameters that one chain takes, as one shape for a form.

import { under } from '../core/errors'
import type { Role } from '../extrinsic/well-known'
import { roleOf } from '../extrinsic/well-known'
import type { SigningParams } from '../index'
import { placesAt } from '../metadata/value-paths'
import { resolveShape, type Shape } from '../scale/index'
import { structOf, uint } from '../scale/shape'
import { attempt } from './attempt'
import type { Chain } from './chain'
import { draftValue, inSmallestUnit, nodeNumber } from './draft'
import type { Network } from './network'

type Field = { name: string; shape: Shape }

export const TIP = 'a tip'
export const METADATA_HASH = 'the metadata hash'
const HASH: Shape = { kind: 'fixedBytes', length: 32 }
const LIFETIME: Shape = {
  kind: 'enum',
  variants: [
    {
      name: 'Mortal',
      index: 0,
      shape: structOf({
        'Recent block number': nodeNumber(32),
        'Recent block hash': HASH,
        'Period in blocks': uint(32),
      }),
    },
    { name: 'Immortal', index: 1 },
  ],
}

/** The parts of the chain's own extensions that carry data. */
function ownParts({
  runtime,
  description,
}: Chain): (Field & { identifier: string; part: 'value' | 'implicit' })[] {
  return description.extensions
    .filter((extension) => !roleOf(extension))
    .flatMap((extension) =>
      (['value', 'implicit'] as const).flatMap((part) => {
        const { identifier } = extension
        const codec = runtime.type(extension[part].id)
        const isEmpty = !attempt(() => codec.decode('0x')).error
        return isEmpty ? [] : [{ identifier, part, name: `${identifier} ${part}`, shape: codec.shape }]
      }),
    )
}

export const takesGenesis = ({ description }: Chain): boolean =>
  description.extensions.some((each) => roleOf(each) === 'genesis' || roleOf(each) === 'mortality')

export function paramsShape(chain: Chain): Shape {
  const find = (role: Role): Shape | undefined => {
    const extension = chain.description.extensions.find((each) => roleOf(each) === role)
    return extension && chain.runtime.type(extension.value.id).shape
  }
  const payment = find('payment')
  const paymentType = payment && resolveShape(payment)
  const candidates: Record<string, Shape | undefined> = {
    Nonce: find('nonce') && nodeNumber(64),
    Lifetime: find('mortality') && LIFETIME,
    [TIP]: payment && { kind: 'option', some: uint(128) },
    'a fee asset':
      paymentType?.kind === 'struct'
        ? paymentType.fields.find(({ name }) => name === 'asset_id')?.shape
        : undefined,
    [METADATA_HASH]: find('metadataHash') && { kind: 'option', some: HASH },
  }
  const fields = Object.entries(candidates).flatMap(([name, shape]) => (shape ? [{ name, shape }] : []))
  return { kind: 'struct', fields: [...fields, ...ownParts(chain)] }
}

/** `draft` is a draft of `shape`, which is the chain's `paramsShape`. */
export function paramsOf(chain: Chain, network: Network, shape: Shape, draft: unknown): SigningParams {
  const values = draftValue(network.typing, shape, draft, (json) => {
    for (const { value, set } of placesAt(json, [TIP]))
      if (value) set(under(TIP, () => inSmallestUnit(value, network.identity.token)))
  }) as Record<string, never>
  const lifetime = values.Lifetime as { value?: Record<string, never> } | undefined
  const mortal = lifetime?.value
  const extensions: SigningParams['extensions'] = {}
  for (const { identifier, part, name } of ownParts(chain))
    extensions[identifier] = { ...extensions[identifier], [part]: values[name] }
  return {
    genesisHash: takesGenesis(chain) ? network.genesisHash.value : undefined,
    nonce: values.Nonce,
    mortality: mortal
      ? {
          period: mortal['Period in blocks'],
          blockNumber: mortal['Recent block number'],
          blockHash: mortal['Recent block hash'],
        }
      : lifetime && 'immortal',
    tip: values[TIP],
    feeAsset: values['a fee asset'],
    metadataHash: values[METADATA_HASH],
    extensions: Object.keys(extensions).length ? extensions : undefined,
  }
}
