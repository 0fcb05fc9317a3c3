import { cryptoWaitReady, sr25519PairFromSeed, sr25519Sign, sr25519Verify } from '@polkadot/util-crypto'

await cryptoWaitReady()

export function signer(seed) {
  const pair = sr25519PairFromSeed(seed)
  return (message) => sr25519Sign(message, pair)
}

export const verify = ({ message, signature, publicKey }) => sr25519Verify(message, signature, publicKey)
