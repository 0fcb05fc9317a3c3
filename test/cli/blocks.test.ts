import { decodeBlock, decodedToJson, loadRuntime, toHex, toJson } from 'subscale'
import { expect, it } from 'vitest'
import {
  BAD_ORIGIN,
  failed,
  NODE_HEADER,
  NODE_HEADER_HASH,
  recordsOf,
  signed,
  succeeded,
  transfer,
  transferred,
} from '../support/blocks'
import { commandIn } from '../support/cli'
import { callOf, polkadotV15 } from '../support/fixtures'

const runtime = loadRuntime(polkadotV15)
const reply = (result) => JSON.stringify({ jsonrpc: '2.0', id: 1, result })
const calls = [
  callOf('Utility', 'batch', { calls: [transfer, transfer] }),
  callOf('System', 'remark', { remark: '0x6869' }),
]
const block = {
  header: NODE_HEADER,
  extrinsics: await Promise.all(calls.map((call) => signed(runtime, call))),
}
const error = { type: 'Module', value: { index: 5, error: '0x02000000' } }
const events = toHex(
  runtime.events.encode([
    ...recordsOf(
      0,
      transferred(5),
      callOf('Utility', 'ItemCompleted'),
      callOf('Utility', 'BatchInterrupted', { index: 1, error }),
      succeeded,
    ),
    ...recordsOf(1, failed(BAD_ORIGIN)),
    ...recordsOf(undefined, transferred(6)),
  ]),
)
const cli = commandIn({
  'polkadot.scale': polkadotV15,
  'block.json': reply({ block, justifications: null }),
  'odd.json': reply({ block: { extrinsics: [block.extrinsics[0], '0x0c04fe00'] } }),
  'events.json': reply(events),
  'null.json': reply(null),
})
const BLOCK = 'decode block @block.json --events @events.json'
const FAILURES = [
  expect.stringMatching(
    /^A call in extrinsic 0 failed: Balances\.InsufficientBalance \(event 2, Utility\.BatchInterrupted\)/,
  ),
  expect.stringMatching(/^Extrinsic 1 failed: BadOrigin/),
]

it('a block says first what failed', () => {
  const text = cli.ok(BLOCK)
  expect(text.split('\n').slice(0, 3)).toEqual([
    `Block 16, hash ${NODE_HEADER_HASH}, 2 extrinsics`,
    ...FAILURES,
  ])
  expect(text).toMatch(/transfer_keep_alive as 15oF\w+: succeeded\n.*transfer_keep_alive as 15oF\w+: failed/)
})

it("a filter does not change its calls' results", () => {
  expect(cli.ok(`${BLOCK} --only Balances.Transfer`)).toMatch(/transfer_keep_alive as \w+: failed/)
})

it('events say first what failed, also where the filter hides it', () => {
  const lines = cli.ok('decode events @events.json --only balances.transfer').split('\n')
  expect(lines.slice(0, 2)).toEqual(FAILURES)
  expect(lines.filter((line) => line.startsWith('['))).toEqual(['[0]', '[5]'])
})

it("JSON is the library's, and that of the other commands", () => {
  const json = JSON.parse(cli.ok(`${BLOCK} --json`))
  expect(json).toEqual(decodedToJson(decodeBlock(runtime, { ...block, events })))
  expect(json.extrinsics[0]).toMatchObject(
    JSON.parse(cli.ok(`decode extrinsic ${block.extrinsics[0]} --json`)),
  )
  expect(JSON.parse(cli.ok('decode events @events.json --json'))).toEqual(
    toJson(runtime.events, runtime.events.decode(events)),
  )
})

it('filters by event, and by inner call', () => {
  const indicesOf = (only) => {
    const { extrinsics, events } = JSON.parse(cli.ok(`${BLOCK} --json --only ${only}`))
    return [...extrinsics, { events }].map((part) => part.events.map(({ index }) => index))
  }
  expect(indicesOf('Balances.Transfer')).toEqual([[0], [5]])
  expect(indicesOf('Balances.transfer_keep_alive')).toEqual([[0, 1, 2, 3], []])
})

it('keeps an undecodable extrinsic only when asked', () => {
  expect(cli.failing('decode block @odd.json')).toContain('extrinsics[1]')
  expect(cli.ok('decode block @odd.json --keep-undecodable').split('\n')[1]).toContain(
    'Extrinsic 1 does not decode',
  )
})

it.each([
  ['decode block block.json', 'write @block.json'],
  ['decode block @events.json', 'has no block'],
  ['decode block @null.json', 'does not have that block'],
  ['decode block @block.json --events @null.json', 'no events'],
  [`${BLOCK} --only Balances.Transfr`, 'Did you mean "Transfer"'],
  ['decode block @block.json --only Balances.Transfer', '--events', 2],
  ['decode events @events.json --only System --bytes', '--bytes', 2],
])('%s is refused', (args, message, status = 1) => {
  expect(cli.failing(args, status)).toContain(message)
})
