import * as sr25519 from '@scure/sr25519'

export function signer(seed) {
  const secret = sr25519.secretFromSeed(seed)
  return (message) => sr25519.sign(secret, message)
}

export const verify = ({ message, signature, publicKey }) => sr25519.verify(message, signature, publicKey)
