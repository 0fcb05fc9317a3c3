// Key files as other tools write them, made by polkadot-js.

import { Keyring } from '@polkadot/keyring'
import { cryptoWaitReady, jsonEncrypt } from '@polkadot/util-crypto'

await cryptoWaitReady()

export const DEV = 'bottom drive obey lake curtain smoke basket hold race lonely fit walk'
export const FRENCH =
  'bassin déposer maximal humain comédie renvoi assiette frelon palace intact épier vanille'
export const LEDGER = '13ry8qSb5ANj1mPQm4RaiMsdcLVtP7ps74UUFk3okUpUmFPy'
export const TRUST = '13dnrBsErYnRYqTaYMBCsXtkt6yFvmyVLLNWzjaxj2fFQgtg'

export const peerPair = (uri, type = 'sr25519') => new Keyring({ type }).addFromUri(uri, { name: type })

/** As `backupAccounts` of polkadot-js's ui-keyring lays it out. */
export const batchOf = (keystores, password) =>
  JSON.stringify({
    ...jsonEncrypt(new TextEncoder().encode(JSON.stringify(keystores)), ['batch-pkcs8'], password),
    accounts: keystores.map(({ address, meta }) => ({ address, meta })),
  })
