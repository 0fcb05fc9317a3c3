import { loadRuntime } from 'subscale'
import { KNOWN_CHAINS, reviewRequest } from 'subscale/review'
import { expect, it } from 'vitest'
import { contextOf } from '../../src/metadata/runtime'
import { callWarnings } from '../../src/review/hazards'
import { errorsOfRun } from '../../src/review/prediction'
import { corpusBytes, describeCorpus } from '../support/corpus'
import { callOf } from '../support/fixtures'
import { ALICE, BOB, codesOf, fieldOf, KUSAMA, requestOf, reviewOf, rowOf } from './support'

it.each(['transfer_allow_death', 'transfer_keep_alive'])('%s is not taken for transfer_all', (name) => {
  expect(codesOf(reviewOf(callOf('Balances', name, { dest: BOB, value: 1 })))).toEqual([])
})

it('rewards go elsewhere only where the payee is not the account that stakes', () => {
  const pay = (value) => callOf('Staking', 'set_payee', { payee: { type: 'Account', value } })
  const forBob = (call) => callOf('Proxy', 'proxy', { real: BOB, force_proxy_type: undefined, call })
  const calls = [pay(ALICE), pay(BOB), forBob(pay(ALICE)), forBob(pay(BOB))]
  expect(calls.map((call) => codesOf(reviewOf(call)))).toEqual([[], ['hands-over'], ['hands-over'], []])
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
  'SubtensorModule.transfer_stake',
  'SubtensorModule.burn_alpha',
  'SubtensorModule.recycle_alpha',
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

  const on = (chain) => ({ genesisHash: KNOWN_CHAINS.find(({ id }) => id === chain).genesisHash })

  it('an old bond names the controller that gains by it', () => {
    const call = callOf('Staking', 'bond', {
      controller: BOB,
      value: 1,
      payee: { type: 'Account', value: ALICE },
    })
    expect(reviewOf(call, {}, load('polkadot-9370-v14')).warnings.map(({ message }) => message)).toEqual([
      `Staking.bond hands over control of the account's stake: ${BOB}.`,
    ])
  })

  it('an allowance names who gets it', () => {
    const call = callOf('Assets', 'approve_transfer', { id: 1, delegate: BOB, amount: 1 })
    const { warnings } = reviewOf(call, on('polkadot-asset-hub'), load('statemint-2000007-v16'))
    expect(warnings[0].message).toBe(`Assets.approve_transfer gives the right to take assets later: ${BOB}.`)
  })

  it("a parachain's own staking sends nothing", () => {
    const review = reviewOf(callOf('DappStaking', 'lock', { amount: 1 }), on('astar'), load('astar-94-v15'))
    expect(rowOf(review, 'Sends')).toBe('nothing')
  })

  it("Mythos's staking is in its token", () => {
    const runtime = load('mythos-1015-v15')
    const call = callOf('CollatorStaking', 'lock', { amount: 5n * 10n ** 18n })
    const review = reviewRequest(runtime, requestOf(call, on('mythos'), runtime, `0x${'11'.repeat(20)}`))
    expect(fieldOf(review, 'amount').note).toBe('5 MYTH')
  })

  it('an XCM of v0 says where it goes', () => {
    const send = (type, value) =>
      callOf('XcmPallet', 'send', {
        dest: { type: 'V0', value: { type, value } },
        message: { type: 'V2', value: [] },
      })
    const parachain = { type: 'Parachain', value: 2000 }
    const places = [send('X1', parachain), send('X2', [{ type: 'Parent' }, parachain]), send('Null')].map(
      (call) => rowOf(reviewOf(call, { genesisHash: KUSAMA }, load('kusama-9111-v14')), 'XCM goes to'),
    )
    expect(places).toEqual(['parachain 2000', 'an unusual location', 'an unusual location'])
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
