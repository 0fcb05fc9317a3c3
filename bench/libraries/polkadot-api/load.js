import { getDynamicBuilder, getLookupFn } from '@polkadot-api/metadata-builders'
import { decAnyMetadata, unifyMetadata } from '@polkadot-api/substrate-bindings'

export function load(bytes) {
  const metadata = unifyMetadata(decAnyMetadata(bytes))
  return { metadata, builder: getDynamicBuilder(getLookupFn(metadata)) }
}
