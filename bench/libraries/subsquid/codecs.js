/** It turns hex into a `Buffer`, so that is the form its decoder is used to. */
export const toInput = (bytes) => Buffer.from(bytes)

function storageCodec({ description, scaleCodec }, name, facts) {
  const type = description.storage.System.items[name].value
  return {
    decode: (bytes) => scaleCodec.decodeBinary(type, bytes),
    encode: (value) => scaleCodec.encodeToBinary(type, value),
    facts,
  }
}

export const events = (runtime) =>
  storageCodec(runtime, 'Events', (records) => records.map(({ event }) => [event.__kind, event.value.__kind]))

export const extrinsics = (runtime) => ({
  decode: (bytes) => runtime.decodeExtrinsic(bytes),
  encode: (extrinsic) => runtime.encodeExtrinsic(extrinsic),
  facts: ({ call, signature }) => [call.__kind, call.value.__kind, signature?.signedExtensions.checkNonce],
})

export const accounts = (runtime) => storageCodec(runtime, 'Account', ({ nonce, data }) => [nonce, data.free])
