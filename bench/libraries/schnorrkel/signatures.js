import { sr25519KeypairFromSeed, sr25519Sign, sr25519Verify, waitReady } from '@polkadot/wasm-crypto'

await waitReady()

export function keyPair(seed) {
  const bytes = sr25519KeypairFromSeed(seed)
  const [secret, publicKey] = [bytes.slice(0, 64), bytes.slice(64)]
  return { publicKey, sign: (message) => sr25519Sign(publicKey, secret, message) }
}

export const signer = (seed) => keyPair(seed).sign
export const verify = ({ message, signature, publicKey }) => sr25519Verify(signature, message, publicKey)
