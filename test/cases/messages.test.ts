import { xxhashAsHex } from '@polkadot/util-crypto'
import { decodeExtrinsic, loadRuntime } from 'subscale'
import { expect, it } from 'vitest'
import { commandIn } from '../support/cli'
import { ALICE, errorOf, GENESIS, polkadotV15 } from '../support/fixtures'

const polkadot = loadRuntime(polkadotV15)
const PAGE = '<html>\r\n<head><title>429 Too Many Requests</title></head></html>'
const cli = commandIn({ 'page.html': PAGE, 'args.json': '{"remark":"0x"}' })

it.each([
  ['decode call 0x18040000086869', /bare extrinsic, not a call. Its call is 0x0000086869/],
  ['decode call 0x18040000086869 --json', /extrinsic, not a call/],
  [
    `tx prepare 0x18040000086869 --from ${ALICE} --genesis-hash ${GENESIS} --nonce 0 --immortal`,
    /extrinsic, not a call/,
  ],
  ['decode extrinsic 0x0000086869', /a call, not an extrinsic/],
  ['decode extrinsic 0x1c45010000086869', /Only metadata v16 describes extension version 1/],
  ['decode call @page.html', /HTML page \("429 Too Many Requests"\)/],
  ['inspect -m page.html', /HTML page/],
  [
    `tx prepare 0x0000086869 --from ${ALICE} --genesis-hash polkadot --nonce 0 --immortal`,
    /--genesis-hash: .*looks like a name/,
  ],
  [`decode call ${ALICE}`, /looks like an SS58 address/],
  ['decode call wss://example.org', /web address/],
  ['encode call System.remark args.json', /write @args.json/],
  ['encode call args.json', /write @args.json/],
  ['decode events reply.json', /write @reply.json/],
])('%s names the cause', (command, message) => expect(cli.failing(command)).toMatch(message))

it('the library says that a call is no extrinsic', () =>
  expect(errorOf(() => decodeExtrinsic(polkadot, '0x0000086869')).message).toMatch(
    /a call, not an extrinsic/,
  ))

const keyOf = (...names) => `0x${names.map((name) => xxhashAsHex(name, 128).slice(2)).join('')}`

it.each([
  ['0x3a636f6465', /^:code/, { name: ':code' }],
  [
    keyOf('Staking', ':__STORAGE_VERSION__:'),
    /Staking.*storage version/,
    { pallet: 'Staking', name: ':__STORAGE_VERSION__:' },
  ],
  [keyOf('Utility', ':__STORAGE_VERSION__:'), /Utility.*storage version/, { pallet: 'Utility' }],
  [keyOf('Staking'), /Staking: the prefix/, { pallet: 'Staking', prefix: true }],
  [keyOf('System', 'Account'), /System.Account: a prefix/, { name: 'Account', keys: [], prefix: true }],
  [polkadot.storage('Staking', 'ErasStakersOverview').prefix(7), /1 of its 2/, { keys: [7], prefix: true }],
])('the key %s is named', (key, text, json) => {
  expect(cli.ok(['decode', 'key', key])).toMatch(text)
  expect(JSON.parse(cli.ok(['decode', 'key', key, '--json']))).toMatchObject(json)
})
