import { sr25519 } from '../../../dist/index.js'

export function signer(seed) {
  const pair = sr25519.fromSeed(seed)
  return (message) => pair.sign(message)
}

export const verify = ({ message, signature, publicKey }) => sr25519.verify(message, signature, publicKey)
