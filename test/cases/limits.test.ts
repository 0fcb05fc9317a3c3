// Large inputs in a process with a heap of 512 MB: each works, or is refused with an error that can be caught.
import { fromJson, loadRuntime, toJson } from 'subscale'
import { u128 } from 'subscale/scale'
import { expect, it } from 'vitest'
import { commandIn } from '../support/cli'
import { ALICE, callOf, errorOf, GENESIS, polkadotV15 } from '../support/fixtures'
import { runNode } from '../support/project'

const env = { NODE_OPTIONS: '--max-old-space-size=512' }
const cli = commandIn()

it.each([
  ['a BitVec of 96 million bits', 's.bits().decode(bitsOf(96e6))', 'limit-exceeded'],
  [
    'many BitVecs that add up to as much',
    's.array(s.bits(), 12).decode(Buffer.concat(Array(12).fill(bitsOf(8e6))))',
    'limit-exceeded',
  ],
  ['toJson of a BitVec of 4 MB', 'lib.toJson(s.bits(), new Array(32e6).fill(1))', 'limit-exceeded'],
  [
    'the largest BitVec as JSON',
    'lib.toJson(s.bits(), s.bits().decode(bitsOf(2 ** 24))).length + lib.decodeToJsonText(s.bits(), bitsOf(2 ** 24)).length',
    String(3 * 2 ** 24 + 1),
  ],
  [
    'tracing a batch of 2.5 million calls',
    's.traceDecode(runtime.calls, batchOf(2.5e6)).error.code',
    'limit-exceeded',
  ],
  ['decoding that batch', 'runtime.calls.decode(batchOf(2.5e6)).value.value.calls.length', '2500000'],
  ...[1e6, 2.5e6].map((calls) => [
    `reviewing a batch of ${calls} calls`,
    `reviewRequest(runtime, lib.prepareExtrinsic(runtime, batchOf(${calls}), '${ALICE}', { genesisHash: '${GENESIS}', nonce: 0, mortality: 'immortal' }))`,
    'limit-exceeded',
  ]),
  ['50 MB as hex and back', 'lib.toBytes(lib.toHex(new Uint8Array(5e7))).length', '50000000'],
])('%s', (_, expression, expected) => {
  const program = `
    import { readFileSync } from 'node:fs'
    import * as lib from 'subscale'
    import { reviewRequest } from 'subscale/review'
    import * as s from 'subscale/scale'
    const runtime = lib.loadRuntime(readFileSync('polkadot.scale'))
    const count = s.compact(s.u32).encode
    const bitsOf = (bits) => Buffer.concat([count(bits), Buffer.alloc(bits / 8, 85)])
    const batchOf = (calls) => Buffer.concat([lib.toBytes('0x1a00'), count(calls), Buffer.alloc(2 * calls, '0706', 'hex')])
    try { console.log(String(${expression})) } catch (error) { console.log(error.code) }`
  expect(runNode(['--input-type=module', '-e', program], { cwd: cli.cwd, env })).toMatchObject({
    status: 0,
    stdout: `${expected}\n`,
  })
})

it('a call with 10 MB of bytes is encoded, shown and signed', () => {
  const code = `0x${'61'.repeat(1e7)}`
  cli.write('args.json', JSON.stringify({ code }))
  expect(cli.ok('encode call System.set_code @args.json', { env }) === `0x0002025a6202${code.slice(2)}`).toBe(
    true,
  )
  cli.ok(
    `tx prepare System.set_code @args.json --from ${ALICE} --genesis-hash ${GENESIS} --nonce 0 --immortal -o request.json`,
    { env },
  )
  expect(cli.ok('tx show request.json', { env }).includes('System.set_code')).toBe(true)
  cli.ok('tx sign request.json --uri //Alice --yes -o signed.hex', { env })
  expect(cli.ok('tx verify @signed.hex --request request.json', { env })).toBe('The signature is valid')
  expect(cli.ok('decode extrinsic @signed.hex --json', { env }).includes(code)).toBe(true)
})

it.each(['a ', '\n', '0x\n'])('60 MB of %j is refused as metadata and as hex', (text) => {
  cli.write('large.txt', text.repeat(6e7 / text.length))
  expect(cli.failing('inspect -m large.txt', 1, { env })).toMatch(/^error: .{10,200}\n$/)
  expect(cli.failing('decode call @large.txt', 1, { env })).toMatch(/^error: .{10,200}\n$/)
})

it('a huge integer gets a short message', () => {
  expect(errorOf(() => u128.encode(1n << 1000000n)).message.length).toBeLessThan(200)
  cli.write('huge.json', `{"dest":"${ALICE}","value":${'9'.repeat(1e6)}}`)
  expect(cli.failing('encode call Balances.transfer_keep_alive @huge.json').length).toBeLessThan(200)
})

it('the JSON form refuses the nesting that encoding refuses', () => {
  const { calls } = loadRuntime(polkadotV15)
  let call = callOf('Staking', 'chill')
  for (let i = 0; i < 300; i++) call = callOf('Utility', 'batch', { calls: [call] })
  for (const convert of [toJson, fromJson])
    expect(errorOf(() => convert(calls, call)).reason).toMatch(/more than 256 deep/)
})
