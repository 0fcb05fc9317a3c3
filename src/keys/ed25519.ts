import { ed25519 as curve } from '@noble/curves/ed25519.js'
import { concat } from '../core/bytes'
import type { BytesLike } from '../core/hex'
import { seedFromUri } from './hard-derivation'
import { createPair, type KeyPair, readSeed, type Scheme, verifier } from './key-pair'
import type { PhraseOptions } from './mnemonic'

function fromSeed(input: BytesLike): KeyPair {
  const seed = readSeed(input)
  const publicKey = curve.getPublicKey(seed)
  return createPair(
    { scheme: 'ed25519', publicKey, accountId: publicKey },
    concat(seed, publicKey),
    (message) => curve.sign(message, seed),
  )
}

/**
 * Ed25519 keys, which have only hard junctions. Verification follows ZIP-215, as runtimes do.
 *
 * @example ed25519.fromUri('//Alice').sign('0x1234')
 */
export const ed25519: Scheme = {
  fromUri: (uri: string, options?: PhraseOptions) => fromSeed(seedFromUri(uri, 'ed25519', options)),
  fromSeed,
  verify: /* @__PURE__ */ verifier('ed25519', (message, signature, publicKey) =>
    curve.verify(signature, message, publicKey, { zip215: true }),
  ),
}
