// The signing parameters that one chain takes, as one shape for a form.
import type { SigningParams } from '../index'
import { resolveShape, type Shape } from '../scale/index'
import { attempt } from './attempt'
import type { Chain } from './chain'

type Field = { name: string; shape: Shape }

const FILLED_BY_LIBRARY =
  /^(Check(SpecVersion|TxVersion|Genesis|Mortality|Era|Nonce|MetadataHash)|Charge(Transaction|AssetTx)Payment|VerifyMultiSignature)$/

const HASH: Shape = { kind: 'fixedBytes', length: 32 }
const integer = (bits: 32 | 64 | 128): Shape => ({ kind: 'int', bits, signed: false })
const struct = (fields: Record<string, Shape>): Shape => ({
  kind: 'struct',
  fields: Object.entries(fields).map(([name, shape]) => ({ name, shape })),
})

const LIFETIME: Shape = {
  kind: 'enum',
  variants: [
    {
      name: 'Mortal',
      index: 0,
      shape: struct({
        'Recent block number': integer(32),
        'Recent block hash': HASH,
        'Period in blocks': integer(32),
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
    .filter(({ identifier }) => !FILLED_BY_LIBRARY.test(identifier))
    .flatMap((extension) =>
      (['value', 'implicit'] as const).flatMap((part) => {
        const { identifier } = extension
        const codec = runtime.type(extension[part].id)
        const isEmpty = !attempt(() => codec.decode('0x')).error
        return isEmpty ? [] : [{ identifier, part, name: `${identifier} ${part}`, shape: codec.shape }]
      }),
    )
}

export function paramsShape(chain: Chain): Shape {
  const find = (pattern: RegExp): Shape | undefined => {
    const extension = chain.description.extensions.find(({ identifier }) => pattern.test(identifier))
    return extension && chain.runtime.type(extension.value.id).shape
  }
  const payment = find(/^Charge(Transaction|AssetTx)Payment$/)
  const paymentType = payment && resolveShape(payment)
  const candidates: Record<string, Shape | undefined> = {
    'Genesis hash': find(/^Check(Genesis|Mortality|Era)$/) && HASH,
    Nonce: find(/^CheckNonce$/) && integer(64),
    Lifetime: find(/^Check(Mortality|Era)$/) && LIFETIME,
    'a tip': payment && { kind: 'option', some: integer(128) },
    'a fee asset':
      paymentType?.kind === 'struct'
        ? paymentType.fields.find(({ name }) => name === 'asset_id')?.shape
        : undefined,
    'the metadata hash': find(/^CheckMetadataHash$/) && { kind: 'option', some: HASH },
  }
  const fields = Object.entries(candidates).flatMap(([name, shape]) => (shape ? [{ name, shape }] : []))
  return { kind: 'struct', fields: [...fields, ...ownParts(chain)] }
}

/** `values` is a value of `paramsShape`. */
export function paramsOf(chain: Chain, values: Record<string, never>): SigningParams {
  const lifetime = values.Lifetime as { value?: Record<string, never> } | undefined
  const mortal = lifetime?.value
  const extensions: SigningParams['extensions'] = {}
  for (const { identifier, part, name } of ownParts(chain))
    extensions[identifier] = { ...extensions[identifier], [part]: values[name] }
  return {
    genesisHash: values['Genesis hash'],
    nonce: values.Nonce,
    mortality: mortal
      ? {
          period: mortal['Period in blocks'],
          blockNumber: mortal['Recent block number'],
          blockHash: mortal['Recent block hash'],
        }
      : lifetime && 'immortal',
    tip: values['a tip'],
    feeAsset: values['a fee asset'],
    metadataHash: values['the metadata hash'],
    extensions: Object.keys(extensions).length ? extensions : undefined,
  }
}
