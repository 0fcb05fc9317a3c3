import { sr25519CreateDerive } from '@polkadot-labs/hdkd'
import { sr25519 } from '@polkadot-labs/hdkd-helpers'

export const signer = (seed) => sr25519CreateDerive(seed)('').sign
export const verify = ({ message, signature, publicKey }) => sr25519.verify(signature, message, publicKey)
