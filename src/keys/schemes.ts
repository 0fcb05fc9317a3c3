import { unknownName } from '../core/checks'
import type { ErrorCode } from '../core/errors'
import { ed25519 } from './ed25519'
import type { Scheme, SchemeName } from './key-pair'
import { ecdsa, ethereum } from './secp256k1'
import { sr25519 } from './sr25519'

export const SCHEMES: Record<SchemeName, Scheme> = { sr25519, ed25519, ecdsa, ethereum }
export const SCHEME_NAMES: readonly SchemeName[] = ['sr25519', 'ed25519', 'ecdsa', 'ethereum']

export function checkScheme(name: unknown, code: ErrorCode = 'invalid-argument'): SchemeName {
  return SCHEME_NAMES.find((known) => known === name) ?? unknownName(code, 'scheme', name, SCHEME_NAMES)
}
