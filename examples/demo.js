// Signs a transfer offline, shows it decoded, and has a real runtime execute it.
import { inspect } from 'node:util'
import { decodeExtrinsic, encodeAddress, signExtrinsic, sr25519 } from 'subscale'
import { SUCCESS, startChain } from './support/chain.js'

const show = (value) =>
  inspect(value, { depth: null, breakLength: 110, compact: 4, colors: process.stdout.isTTY })

const alice = sr25519.fromUri('//Alice')
const chain = await startChain([alice.accountId])
const { runtime, genesisHash } = chain
const bob = encodeAddress(sr25519.fromUri('//Bob').accountId, runtime.ss58Prefix)
console.log(`Runtime: ${runtime.specName} ${runtime.specVersion}, metadata v${runtime.metadataVersion}`)

const call = runtime.call('Balances', 'transfer_keep_alive').encode({ dest: bob, value: 10n ** 12n })
const { hex, hash } = await signExtrinsic(runtime, call, alice, {
  genesisHash,
  nonce: 0,
  mortality: { period: 64, blockNumber: 0, blockHash: genesisHash },
})
console.log(`\nSigned offline, with hash ${hash}:\n${hex}`)
console.log(`\nDecoded:\n${show(decodeExtrinsic(runtime, hex))}`)

const outcome = await chain.apply(hex)
if (outcome !== SUCCESS) throw new Error(`The runtime answered ${outcome}`)
console.log('\nThe runtime executed it. Events:')
for (const { event } of chain.read('System', 'Events'))
  console.log(`${event.type}.${event.value.type} ${show(event.value.value)}`)
console.log(`\nBob's balance: ${chain.read('System', 'Account', bob).data.free}`)
