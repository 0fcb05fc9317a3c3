import { blake2b } from '@noble/hashes/blake2.js'
import { concat } from '../core/bytes'
import { fail } from '../core/errors'
import { utf8 } from '../core/text'
import type { PhraseOptions } from './mnemonic'
import { isWalletPath, parseUri, splitUri } from './uri'

/** The seed of a URI for ed25519 or ecdsa, which hash their way down hard junctions. */
export function seedFromUri(uri: string, scheme: 'ed25519' | 'ecdsa', options?: PhraseOptions): Uint8Array {
  const { seed, junctions } = parseUri(uri, options)
  const name = utf8(scheme === 'ed25519' ? 'Ed25519HDKD' : 'Secp256k1HDKD')
  // Rust hashes the label as a SCALE string.
  const label = concat([name.length << 2], name)
  const advice = isWalletPath(splitUri(uri).path)
    ? ', and no junctions give the key of a BIP-32 path. For a Ledger or Trust Wallet phrase use fromWallet (--wallet in the command), and for MetaMask the ethereum scheme'
    : '. A junction written with // is hard, and gives a key of its own'
  return junctions.reduce((parent, { hard, chainCode }) => {
    if (!hard) fail('invalid-secret', `${scheme} has no soft derivation${advice}`)
    return blake2b(concat(label, parent, chainCode), { dkLen: 32 })
  }, seed)
}
