import { formatAccount } from 'subscale'
import { describe, expect, it } from 'vitest'
import {
  ALICE,
  BOB,
  batch,
  CHARLIE,
  DANGEROUS,
  KUSAMA,
  requestOf,
  teleport,
  transacts,
  transfer,
  transferAll,
  xcmSend,
} from '../review/support'
import { commandIn } from '../support/cli'
import { BLOCK_HASH, callOf, BOB as GENERIC_BOB, GENESIS } from '../support/fixtures'
import { hasTerminal, lastScreen } from '../support/terminal'

const cli = commandIn()
const signing = (request) => {
  cli.write('request.json', JSON.stringify(request))
  return 'tx sign request.json --uri //Alice'
}

describe.skipIf(!hasTerminal)('in a terminal of 24 lines (needs script)', () => {
  it.each(Object.entries(DANGEROUS))('the last screen catches %s', (_, { request, says }) => {
    expect(
      lastScreen(cli, signing(request))
        .replace(/\n +/g, ' ')
        .replace(/(?<=.{80})\n/g, ''),
    ).toMatch(says)
  })

  it('the chain and every warning stay in view, however many there are', () => {
    const proxy = (type) => callOf('Proxy', 'add_proxy', { delegate: BOB, proxy_type: { type }, delay: 0 })
    const calls = [
      ...['Any', 'Staking', 'Governance', 'NonTransfer'].map(proxy),
      transferAll,
      transfer(`0x${'00'.repeat(32)}`, 1),
      transfer(BOB, 1),
      teleport(CHARLIE, 1),
      xcmSend(transacts('0x00')),
      callOf('System', 'set_code', { code: '0x' }),
      callOf('System', 'kill_storage', { keys: [] }),
    ]
    const screen = lastScreen(
      cli,
      signing(requestOf(batch(...calls), { mortality: 'immortal', tip: 10n ** 11n })),
    )
    expect(screen.replace(/\s+/g, ' ')).toMatch(
      /Chain Polkadot.*Signer.*at least 2 DOT.*Tip.*immortal.*large tip.*add_proxy.*transfer_all.*zero account.*Transact.*set_code.*kill_storage.*\[y\/N\]/,
    )
  })
})

it('signs nothing for the wrong network, even with --yes', () => {
  expect(cli.failing(`${signing(DANGEROUS['the wrong network'].request)} --yes`)).toMatch(
    /Kusama's, but the metadata is Polkadot's/,
  )
  expect(cli.ok('tx show request.json')).toMatch(/will not be signed/)
  expect(cli.failing(`${signing(requestOf(transfer(BOB, 1)))} --yes --chain kusama`)).toMatch(
    /for Polkadot, but the chain named here is Kusama/,
  )
  cli.write('calls.jsonl', '0x0000086869')
  expect(
    cli.failing(
      `tx sign --batch calls.jsonl --genesis-hash ${KUSAMA} --nonce 0 --immortal --uri //Alice --yes`,
    ),
  ).toMatch(/Kusama's/)
})

describe('amounts in tokens', () => {
  const named = (value, dest = BOB) => ({ call: 'Balances.transfer_keep_alive', args: { dest, value } })
  const encode = (json, ...flags) => ['encode', 'call', JSON.stringify(json), ...flags]
  const params = ['--from', ALICE, '--nonce', '0', '--block-number', '100', '--block-hash', BLOCK_HASH]

  it('--chain stands for the genesis hash and the token, in the tip too', () => {
    const prepared = cli.ok([
      'tx',
      'prepare',
      JSON.stringify(named('3 DOT')),
      '--chain',
      'Polkadot',
      '--tip',
      '0.01 DOT',
      ...params,
    ])
    expect(JSON.parse(prepared)).toEqual(requestOf(transfer(BOB, 3), { tip: 10n ** 8n }))
    expect(cli.failing(['tx', 'prepare', '0x0000086869', '--chain', 'kusama', ...params])).toMatch(
      /metadata is Polkadot's/,
    )
    expect(cli.ok('metadata digest --chain polkadot')).toBe(
      cli.ok('metadata digest --decimals 10 --symbol DOT'),
    )
  })

  it('are taken at any depth, in either spelling, and in XCM', () => {
    const calls = (value) => ({
      call: 'Utility.batch',
      args: { calls: [named(value), callOf('Staking', 'unbond', { value }), teleport(BOB, value)] },
    })
    const hex = cli.ok(encode(calls('25000000000')))
    expect(cli.ok(encode(calls('2.5 DOT'), '--chain', 'polkadot'))).toBe(hex)
    expect(cli.ok(encode(named('0.25 UNIT'), '--symbol', 'UNIT', '--decimals', '11'))).toBe(
      cli.ok(encode(named(25_000_000_000))),
    )
  })

  it.each([
    [named('2.5'), /no unit/],
    [named(2.5), /"2.5 DOT"/],
    [named('1,500 DOT'), /comma.*at value/],
    [named('1 KSM'), /token, DOT/],
    [
      callOf('NominationPools', 'unbond', { member_account: BOB, unbonding_points: '1 DOT' }),
      /not known to be in the chain's own token.*unbonding_points/,
    ],
    [teleport(BOB, '1 DOT', 1), /not known to be in the chain's own token/],
  ])('%j is refused', (json, message) =>
    expect(cli.failing(encode(json, '--chain', 'polkadot'))).toMatch(message),
  )

  it("an XCM's recipient may be in its own chain's format, but not in the other relay chain's", () => {
    const warnings = (prefix) =>
      cli.run(encode(teleport(formatAccount(BOB, prefix), '1'), '--chain', 'polkadot')).stderr
    expect([warnings(10), warnings(2)]).toEqual(['', expect.stringMatching(/Kusama's format/)])
  })

  it('need a known token', () =>
    expect(cli.failing(encode(named('1 DOT')))).toMatch(/give --chain, or --symbol and --decimals/))

  it("a batch's last screen has its total, and an address typed for another network", () => {
    cli.write(
      'calls.jsonl',
      [named('1 DOT'), named('2 DOT', GENERIC_BOB)].map((line) => JSON.stringify(line)).join('\n'),
    )
    const { stderr } = cli.run(
      `tx sign --batch calls.jsonl --genesis-hash ${GENESIS} --nonce 0 --immortal --uri //Alice --yes`,
    )
    expect(stderr).toMatch(
      /Summary.*3 DOT to 1 recipient.*Warning: 5FHne\w+ is in the generic Substrate format/s,
    )
  })
})
