const named = (items, name) => items.find((item) => item.name === name)

// `decode` and `encode` skip the guessing of input forms that `tryDecode` and `tryEncode` do.
const adapt = (codec, facts) => ({
  decode: (bytes) => codec.decode(bytes),
  encode: (value) => codec.encode(value),
  facts,
})

function storageCodec(registry, name) {
  const { storageType } = named(named(registry.metadata.pallets, 'System').storage.entries, name)
  return registry.findCodec(storageType.value.valueTypeId)
}

export const events = (registry) =>
  adapt(storageCodec(registry, 'Events'), (records) =>
    records.map(({ event }) => [event.pallet, event.palletEvent.name ?? event.palletEvent]),
  )

export function extrinsics(registry) {
  const nonceAt = registry.metadata.extrinsic.signedExtensions.findIndex(
    ({ ident }) => ident === 'CheckNonce',
  )
  return adapt(registry.$Extrinsic, ({ call, signature }) => [
    call.pallet,
    call.palletCall.name,
    signature?.extra[nonceAt],
  ])
}

export const accounts = (registry) =>
  adapt(storageCodec(registry, 'Account'), ({ nonce, data }) => [nonce, data.free])

export const transferCall = (registry, { recipient, amount }) =>
  registry.findCodec(registry.metadata.extrinsic.callTypeId).tryEncode({
    pallet: 'Balances',
    palletCall: { name: 'TransferKeepAlive', params: { dest: recipient, value: amount } },
  })
