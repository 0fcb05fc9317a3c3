// Its lightest imports. They have no builder of extrinsics, so this lays out Polkadot's by hand.
import { compact, u32 } from '@polkadot-api/substrate-bindings'
import { fromHex, mergeUint8, toHex } from '@polkadot-api/utils'
import { sr25519CreateDerive } from '@polkadot-labs/hdkd'
import { transferCall } from './codecs.js'
import { load } from './load.js'

export function signTransfer(metadata, { seed, path, genesisHash, ...transfer }) {
  const runtime = load(metadata)
  const { constants } = runtime.metadata.pallets.find(({ name }) => name === 'System')
  const { type, value } = constants.find(({ name }) => name === 'Version')
  const version = runtime.builder.buildDefinition(type).dec(value)
  const call = transferCall(runtime, transfer)
  const extra = new Uint8Array(4)
  const versions = [version.spec_version, version.transaction_version].map(u32.enc)
  const genesis = fromHex(genesisHash)
  const pair = sr25519CreateDerive(seed)(path)
  const signature = pair.sign(mergeUint8([call, extra, ...versions, genesis, genesis, Uint8Array.of(0)]))
  const body = mergeUint8([Uint8Array.of(0x84, 0), pair.publicKey, Uint8Array.of(1), signature, extra, call])
  return toHex(mergeUint8([compact.enc(body.length), body]))
}
