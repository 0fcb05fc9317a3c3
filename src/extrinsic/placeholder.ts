// The mark that stands where a signature will be.
import { concat, sameBytes } from '../core/bytes'
import { utf8 } from '../core/text'
import { type SchemeName, SIGNATURE_LENGTHS } from '../keys/key-pair'

/**
 * Twice this text is no signature of any key: its second half is out of range on the 25519 curves, and its first
 * is no point of secp256k1. As an ecdsa `s` it is low, so a runtime leaves the verdict to its host.
 */
const MARK = 'Subscale placeholder, not signed'

export const PLACEHOLDER_NOTE = 'It has a placeholder for a signature, which serves only to ask for a fee'

/** Where a scheme has a recovery id, it is 0. */
export const placeholderSignature = (scheme: SchemeName): Uint8Array =>
  concat(utf8(MARK + MARK), SIGNATURE_LENGTHS[scheme] === 65 ? [0] : [])

export const isPlaceholder = ({
  scheme,
  signature,
}: {
  scheme: SchemeName
  signature: Uint8Array
}): boolean => sameBytes(signature, placeholderSignature(scheme))
