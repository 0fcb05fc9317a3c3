import { sr25519CreateDerive } from '@polkadot-labs/hdkd'
import { getOfflineApi } from 'polkadot-api'
import { getTxCreator } from 'polkadot-api/tx-creator'
import { toHex } from 'polkadot-api/utils'

export async function signTransfer(metadata, { seed, path, recipient, amount, genesisHash }) {
  const api = await getOfflineApi({ genesis: genesisHash, getMetadata: async () => metadata })
  const pair = sr25519CreateDerive(seed)(path)
  const call = api.tx.Balances.transfer_keep_alive({ dest: { type: 'Id', value: recipient }, value: amount })
  return toHex(await call.create(getTxCreator(pair.publicKey, 'Sr25519', pair.sign), { nonce: 0 }))
}
