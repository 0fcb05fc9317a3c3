import { Metadata, TypeRegistry } from '@polkadot/types'
import { decodeMetadata, encodeMetadata } from 'subscale'

export function registryOf(source) {
  const registry = new TypeRegistry()
  const metadata = new Metadata(registry, encodeMetadata(decodeMetadata(source)))
  registry.setMetadata(metadata, undefined, undefined, true)
  return registry
}
