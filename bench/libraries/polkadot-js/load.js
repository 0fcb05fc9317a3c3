import { Metadata, TypeRegistry } from '@polkadot/types'

export function load(bytes) {
  const registry = new TypeRegistry()
  const metadata = new Metadata(registry, bytes)
  const withoutWarnings = true
  registry.setMetadata(metadata, undefined, undefined, withoutWarnings)
  return { registry, metadata }
}
