import { loadRuntime } from 'subscale'
import { expect, it } from 'vitest'
import { contextOf } from '../../src/metadata/runtime'
import { callWarnings } from '../../src/review/hazards'
import { errorsOfRun } from '../../src/review/prediction'
import { corpusBytes, describeCorpus } from '../support/corpus'
import { callOf } from '../support/fixtures'
import { ALICE, BOB, codesOf, reviewOf } from './support'

it.each(['transfer_allow_death', 'transfer_keep_alive'])('%s is not taken for transfer_all', (name) => {
  expect(codesOf(reviewOf(callOf('Balances', name, { dest: BOB, value: 1 })))).toEqual([])
})

const codesFor = (title) =>
  callWarnings([{ title, name: title.split('.')[1], args: {}, position: [] }]).map(({ code }) => code)

it.each([
  'Assets.burn',
  'Assets.transfer_all',
  'Crowdloan.contribute_all',
  'CrowdloanRewards.update_reward_address',
  'DappStaking.set_dapp_owner',
  'EVM.transfer_maintainer',
  'EmergencyParaXcm.fast_authorize_upgrade',
  'EthereumSystem.upgrade',
  'EthereumXcm.force_transact_as',
  'Msa.add_key_to_msa',
  'Paras.authorize_force_set_current_code_hash',
  'Paras.force_schedule_code_upgrade',
  'Recovery.approve_attempt',
  'SubtensorModule.announce_coldkey_swap',
  'SubtensorModule.swap_coldkey_announced',
  'SubtensorModule.swap_hotkey',
  'System.set_code_without_checks',
])('%s hands something over', (title) => expect(codesFor(title)).toEqual(['hands-over']))

it.each([
  'Configuration.set_code_retention_period',
  'SubtensorModule.dispute_coldkey_swap',
  'SubtensorModule.reset_coldkey_swap',
])('%s only sounds as if it did', (title) => expect(codesFor(title)).toEqual([]))

it.each(['CallDecompressor.decompress_call', 'MevShield.submit_encrypted'])('%s hides its call', (title) =>
  expect(codesFor(title)).toEqual(['unreadable-call']),
)

describeCorpus('hazards of other runtimes', () => {
  const load = (name) => loadRuntime(corpusBytes(`metadata/${name}.scale`))

  it('an old bond hands over the stake only to another controller', () => {
    const runtime = load('polkadot-9370-v14')
    const bond = (controller) =>
      callOf('Staking', 'bond', { controller, value: 1, payee: { type: 'Staked' } })
    expect([ALICE, BOB].map((to) => codesOf(reviewOf(bond(to), {}, runtime)))).toEqual([[], ['hands-over']])
  })

  it('a contract that reverts is a failure, though its extrinsic succeeds', () => {
    const runtime = load('hydradx-207-v15')
    const address = new Uint8Array(20)
    const executed = (type, reason) =>
      callOf('Ethereum', 'Executed', {
        from: address,
        to: address,
        transaction_hash: new Uint8Array(32),
        exit_reason: { type, value: { type: reason } },
        extra_data: '0x',
      })
    const records = [
      callOf('EVM', 'Executed', { address }),
      callOf('EVM', 'ExecutedFailed', { address }),
      executed('Succeed', 'Returned'),
      executed('Revert', 'Reverted'),
    ].map((event) => ({ phase: { type: 'ApplyExtrinsic', value: 0 }, event, topics: [] }))
    const events = runtime.events.decode(runtime.events.encode(records))
    expect(errorsOfRun(contextOf(runtime), { outcome: 'success', events })).toEqual([
      'EVM.ExecutedFailed',
      'Ethereum.Executed: Revert',
    ])
  })
})
