import { blake2AsHex, createKeyMulti, encodeAddress } from '@polkadot/util-crypto'
import { loadRuntime, signingPayload, toHex } from 'subscale'
import { reviewRequest } from 'subscale/review'
import { describe, expect, it } from 'vitest'
import { assetHubV15, callOf, errorOf, polkadotV14, substrateV16 } from '../support/fixtures'
import {
  ALICE,
  ASSET_HUB,
  BOB,
  batch,
  CHARLIE,
  codesOf,
  DANGEROUS,
  DOT,
  fieldOf,
  fieldsOf,
  KUSAMA,
  polkadot,
  requestOf,
  reviewOf,
  rowOf,
  teleport,
  transacts,
  transfer,
  transferAll,
  xcmSend,
} from './support'

const UNKNOWN = `0x${'42'.repeat(32)}`
const hub = loadRuntime(assetHubV15)
const proxied = (real, call) => callOf('Proxy', 'proxy', { real, force_proxy_type: undefined, call })

it('an ordinary transfer is plain data, with no warning', () => {
  const review = reviewOf(transfer(BOB, 3), { tip: 10n ** 8n })
  expect(JSON.parse(JSON.stringify(review))).toStrictEqual(review)
  expect(review.summary.map(({ label, text }) => `${label}: ${text}`)).toEqual([
    'Chain: Polkadot (polkadot 2000000)',
    `Signer: ${ALICE}`,
    'Calls: 1 × Balances.transfer_keep_alive',
    'Sends: 3 DOT to 1 recipient',
    `To: ${BOB}`,
    'Tip: 100 000 000 (0.01 DOT)',
    'Lifetime: blocks 101 to 163 (period 64): about 6 min',
  ])
  expect(fieldOf(review, 'value')).toMatchObject({ text: '30000000000', note: '3 DOT' })
  expect(review.warnings).toEqual([])
})

it.each(Object.entries(DANGEROUS))('catches %s', (_, { request, says }) => {
  const { summary, warnings, refusal } = reviewRequest(polkadot, request)
  expect(JSON.stringify([summary, warnings, refusal])).toMatch(says)
})

describe('chains', () => {
  const units = (review) => JSON.stringify(review).match(/\d (DOT|KSM|UNIT)/g)

  it('an unknown genesis hash gets a unit only from the user', () => {
    const review = reviewOf(transfer(BOB, 1), { genesisHash: UNKNOWN })
    expect([rowOf(review, 'Chain'), codesOf(review), units(review)]).toEqual([
      'unknown (polkadot 2000000)',
      ['unknown-chain'],
      null,
    ])
    const token = { decimals: 12, tokenSymbol: 'UNIT' }
    expect(rowOf(reviewOf(transfer(BOB, 1), { genesisHash: UNKNOWN }, polkadot, { token }), 'Sends')).toBe(
      '0.01 UNIT to 1 recipient',
    )
    expect(errorOf(() => reviewOf(transfer(BOB, 1), {}, polkadot, { token })).message).toMatch(
      /token of Polkadot is DOT/,
    )
  })

  it('a known one under an unknown spec name gets a warning and no unit', () => {
    const review = reviewOf(transfer(BOB, 1), {}, loadRuntime(substrateV16), { token: DOT })
    expect([codesOf(review), units(review), review.refusal]).toEqual([['unknown-runtime'], null, undefined])
  })

  it("a known one under another chain's metadata is refused", () => {
    expect(reviewOf(transfer(BOB, 1), {}, hub).refusal).toMatch(
      /Polkadot's, but the metadata is Polkadot Asset Hub's/,
    )
    expect(units(reviewOf(transfer(BOB, 1), { genesisHash: KUSAMA }))).toBe(null)
  })

  it("warns of a signer in another network's format", () => {
    const { warnings } = reviewRequest(polkadot, {
      ...requestOf(transfer(BOB, 1)),
      address: encodeAddress(ALICE, 2),
    })
    expect(warnings).toMatchObject([
      { code: 'address-format', message: expect.stringMatching(/Kusama's format/) },
    ])
  })
})

describe('the total', () => {
  const sends = (...args) => rowOf(reviewOf(...args), 'Sends')

  it('adds up at any depth, and counts each recipient once', () => {
    const review = reviewOf(
      batch(transfer(BOB, 1), proxied(BOB, batch(transfer(CHARLIE, 2), transfer(BOB, 4)))),
    )
    expect(review.total).toEqual({
      amount: '70000000000',
      recipients: [BOB, CHARLIE],
      senders: [ALICE, BOB],
      besides: [],
    })
    expect(rowOf(review, 'Calls')).toBe(
      '2 × Utility.batch_all, 3 × Balances.transfer_keep_alive, 1 × Proxy.proxy',
    )
  })

  it("leaves another asset's amount out, and gives it no unit", () => {
    const asset = callOf('Assets', 'transfer', { id: 1984, target: BOB, amount: 5 })
    const review = reviewOf(batch(transfer(BOB, 60), asset), { genesisHash: ASSET_HUB }, hub)
    expect(rowOf(review, 'Sends')).toMatch(/^at least 60 DOT, and whatever Assets.transfer may move/)
    expect(rowOf(review, 'Also to')).toBe(BOB)
    expect(fieldOf(review, 'amount')).toEqual({ key: 'amount', variants: [], text: '5' })
  })

  it('does not count a transfer that is only scheduled', () => {
    const call = callOf('Scheduler', 'schedule', {
      when: 1,
      maybe_periodic: [1, 9],
      priority: 0,
      call: transfer(BOB, 1),
    })
    expect(reviewOf(call).total).toMatchObject({
      amount: '0',
      besides: [expect.stringMatching(/Scheduler.schedule/)],
    })
  })

  it("gives an XCM amount a unit only where its asset is the chain's own", () => {
    expect(sends(teleport(BOB, 7n * 10n ** 10n))).toBe('7 DOT by XCM, with its fees')
    expect(sends(teleport(BOB, 7n * 10n ** 10n, 1))).toBe(
      'whatever XcmPallet.limited_teleport_assets may move',
    )
  })

  it('says where an XCM goes, and who gets everything', () => {
    const review = reviewOf(batch(teleport(BOB, 1), transferAll))
    expect([rowOf(review, 'To, by XCM'), rowOf(review, 'XCM goes to')]).toEqual([BOB, 'parachain 1000'])
    expect(review.warnings[0].message).toContain(`account to ${CHARLIE}`)
  })

  it('is nothing for calls that move nothing', () =>
    expect(sends(batch(callOf('Staking', 'chill')))).toBe('nothing'))
})

describe('warnings', () => {
  const remark = callOf('System', 'remark', { remark: '0x' })
  const inline = (call) =>
    callOf('Referenda', 'submit', {
      proposal_origin: { type: 'system', value: { type: 'Root' } },
      proposal: { type: 'Inline', value: typeof call === 'string' ? call : polkadot.calls.encode(call) },
      enactment_moment: { type: 'After', value: 1 },
    })
  const execute = (message) =>
    callOf('XcmPallet', 'execute', { message, max_weight: { ref_time: 1, proof_size: 1 } })

  it.each([
    [
      'a new proxy',
      callOf('Proxy', 'add_proxy', { delegate: BOB, proxy_type: { type: 'Any' }, delay: 0 }),
      'hands-over',
    ],
    ['new code', callOf('System', 'set_code', { code: '0x00' }), 'hands-over'],
    ['a call given as bytes', inline(transferAll), 'hands-over'],
    ['a Transact that runs here', execute(transacts(polkadot.calls.encode(transferAll))), 'hands-over'],
    ['a Transact that is no call', execute(transacts('0xffff')), 'unreadable-call'],
    [
      "a Transact for another chain, though it reads as this one's",
      xcmSend(transacts('0x0000086869')),
      'unreadable-call',
    ],
    ['bytes that are no call', inline('0xffff'), 'unreadable-call'],
    ['the zero account', transfer(`0x${'00'.repeat(32)}`, 1), 'zero-account'],
    ['the zero account in XCM', teleport(`0x${'00'.repeat(32)}`, 1), 'zero-account'],
  ])('%s, however deep', (_, call, code) => {
    expect(codesOf(reviewOf(call))).toEqual([code])
    expect(codesOf(reviewOf(batch(remark, proxied(BOB, batch(call, call)))))).toEqual([code])
  })

  it('sudo, and what it holds', () => {
    const { warnings } = reviewOf(
      callOf('Sudo', 'sudo', { call: transferAll }),
      { genesisHash: UNKNOWN },
      loadRuntime(substrateV16),
    )
    expect(warnings.map(({ title }) => title)).toEqual([
      'unknown chain',
      'Sudo.sudo',
      'Balances.transfer_all',
    ])
  })

  it('a tip out of proportion, and immortality', () => {
    expect(codesOf(reviewOf(remark, { tip: 10n ** 10n, mortality: 'immortal' }))).toEqual([
      'immortal',
      'large-tip',
    ])
    expect(codesOf(reviewOf(transfer(BOB, 1), { tip: 2n * 10n ** 9n }))).toEqual(['large-tip'])
    expect(codesOf(reviewOf(remark, { tip: 10n ** 13n, genesisHash: UNKNOWN }))).toContain('large-tip')
  })
})

it('shows percentages, votes and text, and lets no control character through', () => {
  const review = reviewOf(
    batch(
      callOf('Staking', 'validate', { prefs: { commission: 12_500_000, blocked: false } }),
      callOf('Staking', 'scale_validator_count', { factor: 7 }),
      callOf('ConvictionVoting', 'vote', {
        poll_index: 9,
        vote: { type: 'Standard', value: { vote: { aye: false, conviction: 3 }, balance: 10n ** 10n } },
      }),
      callOf('System', 'remark', { remark: new TextEncoder().encode('two\nlines\u202e') }),
    ),
  )
  expect(fieldsOf(review).flatMap(({ note }) => note ?? [])).toEqual([
    '1.25%',
    '7%',
    '1 DOT',
    '"two\\nlines\\u{202e}"',
  ])
  expect(fieldsOf(review).map(({ text }) => text)).toContain('Nay, conviction 3')
})

describe('a multisig', () => {
  const asMulti = (others) =>
    callOf('Multisig', 'as_multi', {
      threshold: 2,
      other_signatories: others,
      maybe_timepoint: undefined,
      call: transfer(BOB, 1),
      max_weight: { ref_time: 0, proof_size: 0 },
    })
  const DAVE = '126TwBzBM4jUEK2gTphmW4oLoBWWnYvPp8hygmduTr4uds57'
  const accountOf = (...all) => encodeAddress(createKeyMulti(all, 2), 0)
  const callHash = blake2AsHex(polkadot.calls.encode(transfer(BOB, 1)))

  it("shows polkadot-js's account and hash, for the account that it acts as", () => {
    expect(reviewOf(asMulti([BOB, CHARLIE])).multisigs).toEqual([
      { account: accountOf(ALICE, BOB, CHARLIE), threshold: 2, signatories: 3, callHash },
    ])
    const review = reviewOf(proxied(DAVE, asMulti([BOB, CHARLIE])))
    expect(['Multisig', 'Call hash', 'From'].map((label) => rowOf(review, label))).toEqual([
      `${accountOf(DAVE, BOB, CHARLIE)} (2 of 3)`,
      callHash,
      accountOf(DAVE, BOB, CHARLIE),
    ])
  })

  it.each([[[CHARLIE, BOB]], [[BOB, ALICE]]])('warns of signatories that the pallet refuses', (others) =>
    expect(codesOf(reviewOf(asMulti(others)))).toEqual(['multisig']),
  )
})

describe("a wallet's payload", () => {
  const request = requestOf(transfer(BOB, 1), { metadataHash: UNKNOWN })
  const wallet = { signer: ALICE, payload: toHex(signingPayload(polkadot, request)) }

  it('has the review of its request, but for the block numbers', () => {
    const [review, expected] = [wallet, request].map((each) => reviewRequest(polkadot, each))
    expect(rowOf(review, 'Lifetime')).toBe('64 blocks from its birth block: about 6 min')
    expect({ ...review, summary: review.summary.slice(0, -1) }).toEqual({
      ...expected,
      summary: expected.summary.slice(0, -1),
    })
  })

  it('is refused under another runtime', () => {
    const old = loadRuntime(polkadotV14)
    const payload = signingPayload(old, requestOf(transfer(BOB, 1), {}, old))
    payload[payload.length - 69 - 4]++
    expect(reviewRequest(old, { signer: ALICE, payload }).refusal).toMatch(/for another runtime/)
  })
})

it.each([0, '', null])('refuses %j for the genesis hash that is meant', (genesisHash) => {
  expect(() => reviewOf(transfer(BOB, 1), {}, polkadot, { genesisHash })).toThrow(/hex/)
})
