import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { loadRuntime, metadataDigest, toHex } from 'subscale'
import { describe, expect, it } from 'vitest'
import { createProgram } from '../../src/cli/program'
import { COMMAND, commandIn } from '../support/cli'
import { ALICE, BOB, CHARLIE, callOf, editedMetadata, polkadotV15 } from '../support/fixtures'
import { ROOT } from '../support/project'

const cli = commandIn()
const runtime = loadRuntime(polkadotV15)
const BOB_HEX = '8eaf04151687736326c9fea17e25fc5287613693c912909cb226aa4794f26a48'
const TRANSFER = `0x050300${BOB_HEX}04`
const transfer = (value) => [
  'encode',
  'call',
  'Balances.transfer_keep_alive',
  `{"dest":"${BOB}","value":${value}}`,
]

describe('encode', () => {
  it('prints the hex alone, however the call is spelt', () => {
    expect(cli.run(transfer(1))).toMatchObject({ stdout: `${TRANSFER}\n`, stderr: '' })
    cli.write(
      'args.json',
      Buffer.from(`\ufeff{\r\n"dest": "${BOB_HEX}",\r\n"value": "1"\r\n}\r\n\r\n`, 'utf16le'),
    )
    expect(cli.ok('encode call balances.transferKeepAlive @args.json')).toBe(TRANSFER)
    expect(cli.ok('encode call -', { input: cli.ok(`decode call ${TRANSFER.slice(2)} --json`) })).toBe(
      TRANSFER,
    )
  })

  it('reads a number past 2^53 exactly', () =>
    expect(cli.ok(transfer('9007199254740993'))).toMatch(/0f01000000000020$/))

  it.each(['1.5', '"1.5"', '1,000', '"1,000"', '1e3'])('refuses the amount %s', (value) => {
    expect(cli.failing(transfer(value))).toMatch(/whole number.*smallest unit/)
  })

  it('refuses a field given twice', () => {
    expect(cli.failing(transfer('1,"value":2'))).toMatch(/Duplicate key/)
    expect(cli.failing(transfer('1,"Value":2'))).toMatch(/Unknown field "Value"/)
  })

  it('encodes types and keys', () => {
    expect(cli.ok(['encode', 'type', 'Weight', '{"refTime":1,"proofSize":2}'])).toBe('0x0408')
    expect(cli.ok('encode type Vec<u8> 1234')).toBe('0x081234')
    expect(cli.ok('encode type Compact<u128> 64')).toBe('0x0101')
    const key = cli.ok(`encode key system.account ${BOB}`)
    expect(key).toBe(runtime.storage('System', 'Account').key(BOB))
    expect(cli.ok('encode key System.Account --prefix')).toBe(key.slice(0, 66))
    expect(JSON.parse(cli.ok(`decode key ${key} --json`))).toMatchObject({
      pallet: 'System',
      name: 'Account',
      keys: [expect.stringMatching(/^14E5/)],
    })
  })
})

describe('decode', () => {
  it.each([
    ['call 0x0000086869', callOf('System', 'remark', { remark: '0x6869' })],
    ['extrinsic 0x18050000086869', { version: 5, kind: 'bare' }],
    ['error 0x030502000000', { pallet: 'Balances', name: 'InsufficientBalance' }],
    ['events 0x0401000200', [{ event: { type: 'System' } }]],
    ['type Weight 0x0408', { ref_time: '1' }],
    ['storage System.Account {"result":null}', { nonce: 0 }],
    [`payload 0x00000868690014000080841e001a000000${BOB_HEX}${BOB_HEX}00`, { extensions: { CheckNonce: 5 } }],
  ])('%s', (args, json) => expect(JSON.parse(cli.ok(`decode ${args} --json`))).toMatchObject(json))

  it('shows every byte once, beside its field', () => {
    const rows = cli.ok(`decode call ${TRANSFER} --bytes`).split('\n')
    expect(`0x${rows.map((row) => row.trim().split(/ +/)[1]).join('')}`).toBe(TRANSFER)
    expect(rows.at(-1)).toMatch(/35 +04 +value: 1$/)
  })

  it('shows how far a failed decoding got', () => {
    expect(cli.failing(`decode call ${TRANSFER.slice(0, -2)} --bytes`)).toMatch(
      /dest: Id 14E5.*Stopped at byte 35 of 35.*error: Expected 1 byte/s,
    )
  })
})

it('inspect gives an example that encode takes', () => {
  expect(cli.ok('inspect')).toMatch(/^polkadot 2000000.*Balances/s)
  expect(cli.ok('inspect balances')).toMatch(/call +transfer_keep_alive/)
  expect(cli.ok('inspect --search transferKeep')).toMatch(/Balances.transfer_keep_alive/)
  expect(cli.ok('inspect --type MultiAddress')).toMatch(/4 +Address20/)
  expect(cli.ok('inspect Balances.ExistentialDeposit')).toMatch(/10000000000/)
  expect(cli.failing('inspect Balances.transfr_all')).toMatch(/Did you mean "transfer_all"/)
  for (const name of ['Utility.batch', 'XcmPallet.limited_teleport_assets', 'Staking.nominate']) {
    const [{ example }] = JSON.parse(cli.ok(`inspect ${name} --json`))
    expect(runtime.calls.decode(cli.ok(['encode', 'call', name, JSON.stringify(example)])).value.type).toBe(
      name.split('.')[1],
    )
  }
})

it.each([
  [`convert ${ALICE} --network 64`, 'cEaNSpz4PxFcZ7nT1VEKrKewH67rfx6MfcM6yKojyyPz7qaqp'],
  [`convert ${BOB_HEX} --network substrate`, BOB],
  [
    `multisig ${CHARLIE} ${ALICE} ${BOB} --threshold 2 --network 42`,
    '5DjYJStmdZ2rcqXbXGX7TW85JsrW6uG4y9MUcLq2BoPMpRA7',
  ],
  ['pallet py/trsry', '13UVJyLnbVp9RBZYFwFGyDvVd1y27Tt8tkntv6Q7JVPhFsTB'],
  ['sovereign 2084 --json', '0x7061726124080000'],
])('address %s', (args, expected) => expect(cli.ok(`address ${args}`)).toContain(expected))

it('address proxy takes a type by name or index', () => {
  const proxy = (type) =>
    cli.ok(`address proxy ${ALICE} --proxy-type ${type} --block-number 1 --extrinsic-index 2`)
  expect(proxy('staking')).toBe(proxy(3))
  expect(proxy('Any')).not.toBe(proxy(3))
})

it('metadata converts, and never overwrites unasked', () => {
  cli.write('reply.json', JSON.stringify({ jsonrpc: '2.0', id: 1, result: polkadotV15 }))
  cli.ok('metadata convert reply.json --to binary --out copy.scale')
  expect(cli.ok('metadata convert copy.scale --to hex')).toBe(
    toHex(readFileSync(join(cli.cwd, 'polkadot.scale'))),
  )
  expect(cli.failing('metadata convert --to json --out copy.scale')).toMatch(/--force/)
  cli.ok('metadata convert --to json --out copy.scale --force')
  expect(JSON.parse(cli.read('copy.scale')).pallets[0].name).toBe('System')
  expect(cli.ok('metadata digest --decimals 10 --symbol DOT')).toBe(
    metadataDigest(runtime, { decimals: 10, tokenSymbol: 'DOT' }),
  )
})

it('no control character from metadata or chain data reaches the terminal', () => {
  const nasty = '\u001b[2J\r\u009b\u202e'
  cli.write(
    'nasty.scale',
    editedMetadata(polkadotV15, ({ pallets: [system] }) =>
      Object.assign(system, { name: `System${nasty}`, docs: [nasty] }),
    ),
  )
  const remark = toHex(
    runtime.call('System', 'remark').encode({ remark: new TextEncoder().encode('a\u202eb') }),
  )
  for (const args of [
    `decode call ${remark}`,
    'inspect --search remark -m nasty.scale',
    'inspect --search remark -m nasty.scale --json',
    'inspect Systm -m nasty.scale',
  ]) {
    const { stdout, stderr } = cli.run(args)
    expect(stdout + stderr).toMatch(/202e/)
    expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}]/u)
  }
})

describe('behaviour', () => {
  it.each(['nonsense', 'decode call', 'inspect --nope', 'tx'])('"%s" is wrong usage', (args) =>
    expect(cli.failing(args, 2)).toMatch(/help/),
  )

  it('asks for metadata, and names a bad file', () => {
    expect(cli.failing('inspect', 2, { env: { SUBSCALE_METADATA: '' } })).toMatch(/--metadata/)
    expect(cli.failing('inspect --metadata missing.scale')).toMatch(/missing.scale: no such file/)
  })

  it.skipIf(process.platform === 'win32')('ends quietly at a closed pipe', () => {
    const script = `"${process.execPath}" "${COMMAND}" metadata convert polkadot.scale --to json | head -c 1; exit \${PIPESTATUS[0]}`
    expect(spawnSync('bash', ['-c', script], { cwd: cli.cwd, encoding: 'utf8' })).toMatchObject({
      status: 0,
      stdout: '{',
      stderr: '',
    })
  })

  it('every command has an example in its help, and a row in the reference', () => {
    const reference = readFileSync(join(ROOT, 'docs/command-line.md'), 'utf8')
    const visit = (command, words) => {
      let help = ''
      command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp()
      expect(help).toMatch(new RegExp(`Examples?:\\n  subscale ${words.join(' ')}`))
      if (!command.commands.length) expect(reference).toContain(`\`${words.join(' ')}`)
      for (const child of command.commands) visit(child, [...words, child.name()])
    }
    visit(createProgram(), [])
  })
})
