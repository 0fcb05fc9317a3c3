export type { KeyPair, Scheme, SchemeName, Signer } from './key-pair'
export { generateMnemonic } from './mnemonic'
export { sr25519 } from './sr25519'
