import polkadotV14 from '@polkadot/types-support/metadata/v14/polkadot-hex'
import assetHubV15 from '@polkadot/types-support/metadata/v15/asset-hub-polkadot-hex'
import polkadotV15 from '@polkadot/types-support/metadata/v15/polkadot-hex'
import substrateV16 from '@polkadot/types-support/metadata/v16/substrate-hex'
import { decodeMetadata, encodeMetadata, loadRuntime, SubscaleError } from 'subscale'
import { expect } from 'vitest'

export { assetHubV15, polkadotV14, polkadotV15, substrateV16 }

export const ALICE = '5GrwvaEF5zXb26Fz9rcQpDWS57CtERHpNehXCPcNoHGKutQY'
export const BOB = '5FHneW46xGXgs5mUiveU4sbTyGBzmstUspZC92UhjJM694ty'
export const CHARLIE = '5FLSigC9HGRKVhB9FiEo4Y3koPsNmBmLJbpXg2mp1hXcS59Y'
export const GENESIS = '0x91b171bb158e2d3848fa23a9f1c25182fb8e20313b2c1eb49219da7a70ce90c3'
export const BLOCK_HASH = `0x${'b1'.repeat(32)}`

/** The `SubscaleError` that `action` throws. */
export function errorOf(action) {
  let thrown: unknown
  try {
    action()
  } catch (error) {
    thrown = error
  }
  expect(thrown).toBeInstanceOf(SubscaleError)
  return thrown as SubscaleError
}

export const callOf = (pallet, name, value?) => ({ type: pallet, value: { type: name, value } })

/** Real metadata after `edit`, which gets the plain data and a function that adds a type. */
export function editedMetadata(source, edit) {
  const metadata = decodeMetadata(source)
  edit(
    metadata,
    (def, path = []) =>
      metadata.types.push({ id: metadata.types.length, path, params: [], def, docs: [] }) - 1,
  )
  return encodeMetadata(metadata)
}

const field = (spec) =>
  Array.isArray(spec) ? { name: spec[0], type: spec[1], docs: [] } : { type: spec, docs: [] }

/** Type definitions. A field is a type id, or a name and a type id. */
export const def = {
  primitive: (type) => ({ type: 'Primitive', value: { type } }),
  composite: (...fields) => ({ type: 'Composite', value: fields.map(field) }),
  variant: (...variants) => ({
    type: 'Variant',
    value: variants.map(([name, ...fields], index) => ({ name, index, fields: fields.map(field), docs: [] })),
  }),
  sequence: (value) => ({ type: 'Sequence', value }),
  array: (type, length) => ({ type: 'Array', value: { type, length } }),
  tuple: (...value) => ({ type: 'Tuple', value }),
  compact: (value) => ({ type: 'Compact', value }),
}

/** Metadata of only these types, each a definition or a definition and its path. */
export function metadataOf(types, pallets = []) {
  return encodeMetadata({
    version: 14,
    types: types.map((type, id) => {
      const [definition, path] = Array.isArray(type) ? type : [type]
      return { id, path: path?.split('::') ?? [], params: [], def: definition, docs: [] }
    }),
    pallets,
    extrinsic: { type: 0, version: 4, extensions: [] },
    runtimeType: 0,
  })
}

export const runtimeOf = (types, options?) => loadRuntime(metadataOf(types), options)
