import type { ByteArray } from '../core/bytes'
import { concat, sameBytes } from '../core/bytes'
import { type BytesLike, isHex, toBytes } from '../core/hex'
import { utf8 } from '../core/text'
import { blake2b256 } from '../hash/blake2'
import { checkSigner, type SchemeName, type Signer } from './key-pair'
import { SCHEME_NAMES, SCHEMES } from './schemes'

/** `MultiSignature`'s variants by index. Some wallets put that byte in front of a signature. */
const TAGGED_SCHEMES = ['ed25519', 'sr25519', 'ecdsa'] as const

export function isInBytes(message: Uint8Array): boolean {
  const [open, close] = ['<Bytes>', '</Bytes>'].map(utf8)
  return (
    sameBytes(message.subarray(0, open.length), open) && sameBytes(message.subarray(-close.length), close)
  )
}

/** The wrapper keeps a message from passing for a transaction. Like polkadot-js, it is not applied twice. */
export function wrapMessage(message: Uint8Array): Uint8Array {
  const [open, close, ethereumPrefix] = ['<Bytes>', '</Bytes>', '\x19Ethereum Signed Message:\n'].map(utf8)
  const isWrapped =
    isInBytes(message) || sameBytes(message.subarray(0, ethereumPrefix.length), ethereumPrefix)
  return isWrapped ? message : concat(open, message, close)
}

/**
 * A Ledger signs the hash of anything over 256 bytes. Only a message inside `<Bytes>` may be read so, since a
 * signature over the hash of other bytes is a transaction's.
 */
function wrappedForms(bare: Uint8Array): Uint8Array[] {
  const message = wrapMessage(bare)
  return isInBytes(message) && message.length > 256 ? [message, blake2b256(message)] : [message]
}

/** Signs a message inside `<Bytes>…</Bytes>`, as wallets do. */
export async function signMessage(signer: Signer, message: BytesLike): Promise<ByteArray> {
  checkSigner(signer)
  return toBytes(await signer.sign(wrapMessage(toBytes(message))))
}

/** Checks a message's signature in any scheme, with and without the wrapper. `undefined` means that it is bad. */
export function verifyMessage(
  message: BytesLike,
  signature: BytesLike,
  publicKeyOrAccountId: BytesLike,
): { scheme: SchemeName; wrapped: boolean } | undefined {
  const bare = toBytes(message)
  if (typeof signature === 'string' && !isHex(signature)) return undefined
  const given = toBytes(signature)
  const readings = SCHEME_NAMES.map((scheme): [SchemeName, Uint8Array] => [scheme, given])
  if (given[0] < TAGGED_SCHEMES.length) readings.push([TAGGED_SCHEMES[given[0]], given.subarray(1)])
  for (const wrapped of [true, false])
    for (const signed of wrapped ? wrappedForms(bare) : [bare])
      for (const [scheme, raw] of readings)
        if (SCHEMES[scheme].verify(signed, raw, publicKeyOrAccountId)) return { scheme, wrapped }
  return undefined
}
