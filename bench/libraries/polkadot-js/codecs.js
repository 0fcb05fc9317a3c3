const encode = (value) => value.toU8a()
const named = (items, name) => items.find((item) => item.name.eq(name))

function decoder(registry, typeName) {
  const Type = registry.createClass(typeName)
  return (bytes) => new Type(registry, bytes)
}

function storageDecoder({ registry, metadata }, name) {
  const { type } = named(named(metadata.asLatest.pallets, 'System').storage.unwrap().items, name)
  return decoder(registry, registry.createLookupType(type.isMap ? type.asMap.value : type.asPlain))
}

export const events = (runtime) => ({
  decode: storageDecoder(runtime, 'Events'),
  encode,
  facts: (records) => records.map(({ event }) => [event.section, event.method]),
})

export const extrinsics = ({ registry }) => ({
  decode: decoder(registry, 'Extrinsic'),
  encode,
  facts: ({ method, isSigned, nonce }) => [method.section, method.method, isSigned ? nonce : undefined],
})

export const accounts = (runtime) => ({
  decode: storageDecoder(runtime, 'Account'),
  encode,
  facts: ({ nonce, data }) => [nonce, data.free],
})

export function transferCall({ registry, metadata }, { recipient, amount }) {
  const pallet = named(metadata.asLatest.pallets, 'Balances')
  const { variants } = registry.lookup.getSiType(pallet.calls.unwrap().type).def.asVariant
  const index = Uint8Array.of(
    pallet.index.toNumber(),
    named(variants, 'transfer_keep_alive').index.toNumber(),
  )
  return registry.findMetaCall(index)(recipient, amount).toU8a()
}
