import { compact, createDecoder, Struct, u8 } from '@polkadot-api/substrate-bindings'
import { mergeUint8 } from '@polkadot-api/utils'

export function events({ builder }) {
  const { enc, dec } = builder.buildStorage('System', 'Events').value
  return {
    decode: dec,
    encode: enc,
    facts: (records) => records.map(({ event }) => [event.type, event.value.type]),
  }
}

// Its ready-made decoder copies each call and has no encoder, so both are composed from its codecs.
export function extrinsics({ metadata: { lookup, extrinsic }, builder }) {
  const codecOf = ({ type }) => builder.buildDefinition(type)
  const part = (name) => codecOf(lookup[extrinsic.type].params.find((param) => param.name === name))
  const extensions = extrinsic.extensionsByVersion[0].map((item) => [item.identifier, codecOf(item)])
  const bare = Struct({ call: part('Call') })
  const signed = Struct({
    address: part('Address'),
    signature: part('Signature'),
    extra: Struct(Object.fromEntries(extensions)),
    call: part('Call'),
  })
  return {
    decode: createDecoder((input) => {
      compact.dec(input)
      return (u8.dec(input) & 0x80 ? signed : bare).dec(input)
    }),
    encode(value) {
      const body = (value.signature ? signed : bare).enc(value)
      return mergeUint8([compact.enc(body.length + 1), u8.enc(value.signature ? 0x84 : 0x04), body])
    },
    facts: ({ call, extra }) => [call.type, call.value.type, extra?.CheckNonce],
  }
}

export function accounts({ builder }) {
  const { enc, dec } = builder.buildStorage('System', 'Account').value
  return { decode: dec, encode: enc, facts: ({ nonce, data }) => [nonce, data.free] }
}

export function transferCall({ builder }, { recipient, amount }) {
  const { location, codec } = builder.buildCall('Balances', 'transfer_keep_alive')
  const args = codec.enc({ dest: { type: 'Id', value: recipient }, value: amount })
  return mergeUint8([Uint8Array.from(location), args])
}
