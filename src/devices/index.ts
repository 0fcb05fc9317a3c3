export {
  type LedgerOptions,
  type LedgerSignature,
  ledgerAddress,
  signMessageWithLedger,
  signWithLedger,
} from './ledger'
export type { Exchange } from './ledger-app'
export { fromVaultAccount, signVaultRequest, toVaultAccount } from './vault-answer'
export { attachVaultReply, toVaultFrames, type VaultOptions } from './vault-ask'
export { fromVaultFrames, type VaultRequest, type VaultScan } from './vault-scan'
