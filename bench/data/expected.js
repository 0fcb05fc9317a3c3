import { fromHex } from '../bytes.js'
import { accounts, events, extrinsics } from '../libraries/polkadot-api/codecs.js'
import { load } from '../libraries/polkadot-api/load.js'
import { expectedTransfer } from './expected-transfer.js'

/** What the data holds according to polkadot-api. Every other library must agree. */
export function expectedAnswers(data) {
  const runtime = load(data.metadata)
  const factsOf = (codec, values) => values.map((hex) => codec.facts(codec.decode(fromHex(hex))))
  return {
    events: factsOf(events(runtime), data.events),
    transfers: factsOf(events(runtime), data.transfers),
    extrinsics: factsOf(extrinsics(runtime), data.extrinsics),
    accounts: factsOf(accounts(runtime), data.accounts),
    transfer: expectedTransfer(data.recentMetadata),
  }
}
