// Predicts a transfer on a real runtime, signs it offline, and has that runtime execute it.
import { inspect } from 'node:util'
import {
  attachSignature,
  decodeExtrinsic,
  encodeAddress,
  hashHeader,
  prepareExtrinsic,
  signingBytes,
  sr25519,
} from 'subscale'
import { dryRun } from 'subscale/executor'
import { extrinsicsRoot, trieRoot } from 'subscale/trie'
import { SUCCESS, startChain } from './support/chain.js'

const show = (value) =>
  inspect(value, { depth: null, breakLength: 110, compact: 4, colors: process.stdout.isTTY })
const showEvents = (records) =>
  records.map(({ event }) => `${event.type}.${event.value.type} ${show(event.value.value)}`).join('\n')

const alice = sr25519.fromUri('//Alice')
const chain = await startChain([alice.accountId])
const { code, runtime, genesisHash, storage } = chain
const balanceOf = (account) => chain.read('System', 'Account', account).data.free
const bob = encodeAddress(sr25519.fromUri('//Bob').accountId, runtime.ss58Prefix)
console.log(`Runtime: ${runtime.specName} ${runtime.specVersion}, metadata v${runtime.metadataVersion}`)

const header = {
  parentHash: genesisHash,
  number: 1,
  stateRoot: trieRoot(storage, { version: 0 }),
  extrinsicsRoot: extrinsicsRoot([]),
  digest: [],
}
const blockHash = hashHeader(runtime, header)
const value = 10n ** 12n
const call = runtime.call('Balances', 'transfer_keep_alive').encode({ dest: bob, value })
const request = prepareExtrinsic(runtime, call, alice.accountId, {
  genesisHash,
  nonce: 0,
  mortality: { period: 64, blockNumber: 1, blockHash },
})

const { outcome, fee, events } = await dryRun(code, request, { header, state: storage })
console.log(`\nPredicted before signing: ${outcome}, for a fee of ${fee}. Events:\n${showEvents(events)}`)

const signature = alice.sign(signingBytes(runtime, request))
const { hex, hash } = attachSignature(runtime, request, { scheme: alice.scheme, signature })
console.log(`\nSigned offline, with hash ${hash}:\n${hex}`)
console.log(`\nDecoded:\n${show(decodeExtrinsic(runtime, hex))}`)

const before = balanceOf(alice.accountId)
await chain.startBlock(2, blockHash)
const answer = await chain.apply(hex)
if (answer !== SUCCESS) throw new Error(`The runtime answered ${answer}`)
console.log(`\nThe runtime executed it. Events:\n${showEvents(chain.read('System', 'Events'))}`)
console.log(`\nFee paid: ${before - balanceOf(alice.accountId) - value}`)
console.log(`Bob's balance: ${balanceOf(bob)}`)
