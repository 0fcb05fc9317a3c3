import { decodeExtrinsic, encodeExtrinsic } from '../../../dist/index.js'

export const events = ({ events: codec }) => ({
  decode: (bytes) => codec.decode(bytes),
  encode: (records) => codec.encode(records),
  facts: (records) => records.map(({ event }) => [event.type, event.value.type]),
})

export const extrinsics = (runtime) => ({
  decode: (bytes) => decodeExtrinsic(runtime, bytes),
  encode: (extrinsic) => encodeExtrinsic(runtime, extrinsic),
  facts: ({ call, extensions }) => [call.type, call.value.type, extensions?.CheckNonce],
})

export function accounts(runtime) {
  const codec = runtime.storage('System', 'Account').value
  return {
    decode: (bytes) => codec.decode(bytes),
    encode: (account) => codec.encode(account),
    facts: ({ nonce, data }) => [nonce, data.free],
  }
}

export const transferCall = (runtime, { recipient, amount }) =>
  runtime.call('Balances', 'transfer_keep_alive').encode({ dest: recipient, value: amount })
