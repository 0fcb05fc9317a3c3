// A 2-of-3 multisig transfer, signed offline. The first signatory approves the call's hash. The second
// sends the call itself with the timepoint of that approval, and the runtime dispatches it.
import {
  attachSignature,
  formatAccount,
  multisigAccount,
  prepareExtrinsic,
  signingBytes,
  sr25519,
  toHex,
} from 'subscale'
import { blake2b256 } from 'subscale/hash'
import { SUCCESS, startChain } from './support/chain.js'

const threshold = 2
const [alice, bob, charlie, dave] = ['//Alice', '//Bob', '//Charlie', '//Dave'].map(sr25519.fromUri)
const signatories = [alice, bob, charlie].map(({ accountId }) => toHex(accountId))
const multisig = multisigAccount(signatories, threshold)

const chain = await startChain([...signatories, multisig])
const { runtime, genesisHash } = chain

/** The pallet wants the other signatories in the order of their bytes. */
const othersThan = (pair) => signatories.filter((account) => account !== toHex(pair.accountId)).sort()

async function signOfflineAndSubmit(pair, call) {
  const { nonce } = chain.read('System', 'Account', pair.accountId)
  const mortality = { period: 64, blockNumber: 0, blockHash: genesisHash }
  // Only this text goes to the offline machine, and only the signature comes back.
  const request = JSON.stringify(
    prepareExtrinsic(runtime, call, pair.accountId, { genesisHash, nonce, mortality }),
  )
  const signature = pair.sign(signingBytes(runtime, request))
  const outcome = await chain.apply(attachSignature(runtime, request, { scheme: pair.scheme, signature }).hex)
  if (outcome !== SUCCESS) throw new Error(`The runtime answered ${outcome}`)
}

const transfer = runtime
  .call('Balances', 'transfer_keep_alive')
  .encode({ dest: dave.accountId, value: 10n ** 12n })
const callHash = blake2b256(transfer)

// The demo's runtime is an old one. In newer ones `call` is a call value, there is no `store_call`, and
// `max_weight` is `{ ref_time, proof_size }`: `subscale inspect Multisig.as_multi` shows a chain's own form.
await signOfflineAndSubmit(
  alice,
  runtime
    .call('Multisig', 'approve_as_multi')
    .encode({ threshold, other_signatories: othersThan(alice), call_hash: callHash, max_weight: 0 }),
)
const { when } = chain.read('Multisig', 'Multisigs', multisig, callHash)
await signOfflineAndSubmit(
  bob,
  runtime.call('Multisig', 'as_multi').encode({
    threshold,
    other_signatories: othersThan(bob),
    maybe_timepoint: when,
    call: transfer,
    store_call: false,
    max_weight: 10n ** 9n,
  }),
)

console.log(`Multisig account: ${formatAccount(multisig, runtime.ss58Prefix)}`)
console.log(`Dave's balance: ${chain.read('System', 'Account', dave.accountId).data.free}`)
