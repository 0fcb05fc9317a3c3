import { fromBufferToBase58, getSs58AddressInfo } from '@polkadot-api/substrate-bindings'

export const toAddress = fromBufferToBase58(0)
export const fromAddress = (address) => getSs58AddressInfo(address).publicKey
export const accountKey = ({ builder }) => builder.buildStorage('System', 'Account').keys.enc
