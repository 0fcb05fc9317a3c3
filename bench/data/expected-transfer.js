import { compact, u32 } from '@polkadot-api/substrate-bindings'
import { concat, fromHex } from '../bytes.js'
import { transferCall } from '../libraries/polkadot-api/codecs.js'
import { load } from '../libraries/polkadot-api/load.js'
import { transfer } from './transfer.js'

const alice = '0xd43593c715fdd31c61141abd04a99fd6822c8558854ccde39a5684e7a56da27d'

/** The immortal transfer laid out by hand for Polkadot's extensions, all but its random signature. */
export function expectedTransfer(metadata) {
  const runtime = load(metadata)
  const { constants } = runtime.metadata.pallets.find(({ name }) => name === 'System')
  const { type, value } = constants.find(({ name }) => name === 'Version')
  const version = runtime.builder.buildDefinition(type).dec(value)

  const call = transferCall(runtime, transfer)
  const publicKey = fromHex(alice)
  const genesis = fromHex(transfer.genesisHash)
  const eraNonceTipAndMode = new Uint8Array(4)
  const noMetadataHash = Uint8Array.of(0)
  const versions = [version.spec_version, version.transaction_version].map(u32.enc)
  const signer = concat([Uint8Array.of(0x84, 0), publicKey, Uint8Array.of(1)])
  const afterSignature = concat([eraNonceTipAndMode, call])
  return {
    call,
    publicKey,
    payload: concat([call, eraNonceTipAndMode, ...versions, genesis, genesis, noMetadataHash]),
    beforeSignature: concat([compact.enc(signer.length + 64 + afterSignature.length), signer]),
    afterSignature,
  }
}
