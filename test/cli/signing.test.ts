import { execFile } from 'node:child_process'
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import * as lib from 'subscale'
import { formatAmount } from 'subscale/review'
import { describe, expect, it } from 'vitest'
import { SUCCESS, startChain } from '../../examples/support/chain.js'
import { COMMAND, commandIn } from '../support/cli'
import { corpusBytes, describeCorpus } from '../support/corpus'
import { ALICE, BLOCK_HASH, BOB, callOf, GENESIS, polkadotV15 } from '../support/fixtures'
import { startNode } from '../support/node'
import { ROOT } from '../support/project'

const modeOf = (cli, name) => statSync(join(cli.cwd, name)).mode & 0o777
const PARAMS = `--genesis-hash ${GENESIS} --nonce 4 --block-number 100 --block-hash ${BLOCK_HASH}`

it.each(['sr25519', 'ed25519', 'ecdsa'])('from key generate to a real runtime, in %s', async (scheme) => {
  const cli = commandIn()
  const { address, phrase } = JSON.parse(cli.ok(`key generate --scheme ${scheme} --out secret.txt --json`))
  expect([phrase, modeOf(cli, 'secret.txt')]).toEqual([undefined, 0o600])
  const chain = await startChain([address])
  cli.write('polkadot.scale', chain.metadata)
  const hashes = `--genesis-hash ${chain.genesisHash} --block-hash ${chain.genesisHash}`
  cli.ok(
    `tx prepare balances.transfer {"dest":"${BOB}","value":1000000000000} --from ${address} ${hashes} --block-number 0 --nonce 0 --out request.json`,
  )
  cli.ok('tx sign request.json --secret-file secret.txt --yes --out signed.hex')
  expect(cli.ok(`tx verify @signed.hex ${hashes}`)).toMatch(/valid/)
  expect(await chain.apply(cli.read('signed.hex').trim())).toBe(SUCCESS)
  expect(chain.read('System', 'Account', BOB).data.free).toBe(10n ** 12n)
})

it('the air-gap walk-through runs against a node', { timeout: 120_000 }, async () => {
  const cli = commandIn()
  const [keygen, ...steps] = [
    ...readFileSync(join(ROOT, 'docs/air-gap.md'), 'utf8').matchAll(/^```sh\n(.*?)^```/gms),
  ].map(([, code]) => code)
  const shell = (script, env = {}) =>
    promisify(execFile)(
      'bash',
      ['-euc', `subscale() { "${process.execPath}" "${COMMAND}" "$@"; }\n${script}`],
      { cwd: cli.cwd, env: { PATH: process.env.PATH, ...env } },
    )
  const [FROM] = (await shell(keygen)).stdout.match(/\w+(?=\n$)/)
  const node = await startNode([FROM])
  try {
    const script = steps
      .join('')
      .replace('tx sign', 'tx sign --yes')
      .replace(
        '--chain polkadot-asset-hub',
        `--genesis-hash ${node.chain.genesisHash} --symbol DOT --decimals 10`,
      )
    const balance = () => node.chain.read('System', 'Account', FROM).data.free
    const before = balance()
    const { stdout, stderr } = await shell(script, { NODE: node.url, FROM })
    const hash = lib.hashExtrinsic(node.chain.runtime, cli.read('signed.hex').trim())
    expect(stdout).toMatch(new RegExp(`^Hash +${hash}\n.*Balances.Transfer.*^Result +succeeded$`, 'ms'))
    // Online and then offline, the prediction names the fee that the chain took.
    const fee = formatAmount(before - balance() - 25n * 10n ** 9n, { decimals: 10, tokenSymbol: 'DOT' })
    for (const shown of [stdout, stderr])
      expect(shown).toMatch(new RegExp(`Outcome +succeeds \\(proved for block 1\\)\n *Fee +${fee}`))
    expect(lib.loadRuntime(cli.read('metadata.hex')).specName).toBe('statemine')
    expect(node.chain.read('System', 'Account', BOB).data.free).toBe(25n * 10n ** 9n)
  } finally {
    node.stop()
  }
})

describe('tx', () => {
  const cli = commandIn()
  const runtime = lib.loadRuntime(polkadotV15)
  const nested = callOf('Utility', 'batch', { calls: [callOf('System', 'remark', { remark: '0x1b5b324a' })] })
  const params = {
    genesisHash: GENESIS,
    nonce: 4,
    tip: 5000,
    mortality: { period: 64, blockNumber: 100, blockHash: BLOCK_HASH },
  }
  cli.write('request.json', JSON.stringify(lib.prepareExtrinsic(runtime, nested, ALICE, params)))

  it('shows everything, and signs nothing without an answer', () => {
    const shown = cli.failing('tx sign request.json --uri //Alice', 2)
    for (const part of [
      /polkadot 2000000/,
      /Signer +15oF4/,
      /\[0\] System.remark\n +remark: 0x1b5b324a\n/,
      /Nonce +4/,
      /Tip +5 000/,
      /101 to 163/,
      /--yes/,
    ])
      expect(shown).toMatch(part)
  })

  it("refuses another account's key, and a secret on the command line", () => {
    expect(cli.failing('tx sign request.json --uri //Bob --yes')).toMatch(/signer must be 15oF4/)
    for (const secret of [
      ['--uri', 'hunter2 hunter2'],
      ['--uri', '//Alice///hunter2'],
      ['--password=hunter2'],
      ['hunter2 hunter2'],
    ])
      expect(cli.failing(['key', 'inspect', ...secret], 2)).not.toContain('hunter2')
    expect(cli.failing('key inspect --secret-file hunter2')).not.toContain('hunter2')
    expect(cli.run('key inspect --uri //0x1234').stderr).toMatch(/Anyone has it.*polkadot-js/s)
  })

  it('attaches a signature made elsewhere, and says why one is bad', () => {
    const { signingBytes } = JSON.parse(cli.ok('tx show request.json --json'))
    const attach = (flags) =>
      `tx attach request.json --scheme sr25519 --signature ${cli.ok(`key sign ${signingBytes} --hex --uri //Alice${flags}`)}`
    expect(cli.failing(attach(''))).toMatch(/<Bytes>/)
    const hex = cli.ok(attach(' --no-wrap'))
    expect(cli.ok(`tx verify ${hex} --request request.json`)).toMatch(/valid/)
    expect(cli.failing(`tx verify ${hex} --genesis-hash ${GENESIS} --block-hash ${GENESIS}`)).toMatch(
      /signature is bad/,
    )
    expect(cli.failing(`tx verify ${hex} --genesis-hash ${GENESIS}`)).toMatch(/--block-hash/)
  })

  it('refuses a good signature on something else than was asked for', () => {
    const hex = cli.ok('tx sign request.json --uri //Alice --yes')
    cli.write(
      'other.json',
      JSON.stringify(lib.prepareExtrinsic(runtime, '0x0000086869', BOB, { ...params, nonce: 9 })),
    )
    expect(cli.failing(`tx verify ${hex} --request other.json`)).toMatch(
      /differ in: signer, call, CheckNonce\n/,
    )
    expect(
      cli.failing(
        `tx verify ${hex} --genesis-hash ${GENESIS} --block-hash ${BLOCK_HASH} --metadata-hash ${GENESIS}`,
      ),
    ).toMatch(/without a metadata hash/)
    expect(cli.failing('tx verify request.json')).toMatch(/write @request.json/)
    expect(cli.failing('tx verify -', 1, { input: `${hex}\n${hex}\n` })).toMatch(/2 hex values/)
  })

  const lines = [JSON.stringify(nested), '', '0000086869', '{"call":"system.remark","args":{"remark":"0x"}}']

  it('signs a batch with consecutive nonces', () => {
    cli.write('calls.jsonl', `\ufeff${lines.join('\r\n')}\r\n`)
    const signed = cli
      .ok(`tx sign --batch calls.jsonl ${PARAMS} --yes`, { env: { SUBSCALE_SECRET: '//Alice' } })
      .split('\n')
    expect(signed.map((hex) => lib.decodeExtrinsic(runtime, hex).extensions.CheckNonce)).toEqual([4, 5, 6])
    expect(
      signed.map((hex) => lib.verifyExtrinsic(runtime, hex, { genesisHash: GENESIS, blockHash: BLOCK_HASH })),
    ).toEqual([true, true, true])
  })

  it('names a bad line, and writes nothing', () => {
    cli.write('bad.jsonl', [...lines, '{"call":"System.remrk"}'].join('\n'))
    const before = readdirSync(cli.cwd)
    expect(cli.failing(`tx sign --batch bad.jsonl ${PARAMS} --uri //Alice --yes --out signed.txt`)).toMatch(
      /line 5.*"remark"/,
    )
    expect(readdirSync(cli.cwd)).toEqual(before)
  })
})

it.each(['sr25519', 'ed25519', 'ecdsa', 'ethereum'])(
  '%s keys: inspect, export, import, sign and verify',
  (scheme) => {
    const cli = commandIn({ 'password.txt': 'correct horse\r\n' })
    const { phrase, ...key } = JSON.parse(cli.ok(`key generate --scheme ${scheme} --words 24 --json`))
    expect(lib.toHex(lib[scheme].fromUri(phrase).publicKey)).toBe(key.publicKey)
    expect(
      JSON.parse(cli.ok(`key inspect --scheme ${scheme} --secret-file - --json`, { input: `${phrase}\r\n` })),
    ).toEqual({ ...key, otherWallets: expect.any(Array) })
    cli.ok(`key export --scheme ${scheme} --password-file password.txt --out key.json`, {
      env: { SUBSCALE_SECRET: phrase },
    })
    expect(
      JSON.parse(
        cli.ok('key import key.json --out open.json --json', { env: { SUBSCALE_PASSWORD: 'correct horse' } }),
      ),
    ).toEqual(key)
    expect([modeOf(cli, 'key.json'), modeOf(cli, 'open.json')]).toEqual([0o600, 0o600])
    const check = `--address ${key.address} --signature ${cli.ok('key sign hello --keystore open.json')}`
    expect(cli.ok(`key verify hello ${check}`)).toContain(scheme)
    expect(cli.failing(`key verify hullo ${check}`)).toMatch(/not valid/)
    expect(cli.failing('key generate --out key.json')).toMatch(/--force/)
  },
)

describeCorpus('an Ethereum-style chain', () => {
  it('gets 20-byte accounts and ethereum keys unasked', () => {
    const cli = commandIn({ 'polkadot.scale': corpusBytes('metadata/moonbeam-4001-v15.scale') })
    expect(cli.ok('address sovereign 2000 --sibling').toLowerCase()).toBe('0x7369626cd007'.padEnd(42, '0'))
    const { scheme, address } = JSON.parse(cli.ok('key generate --out secret.txt --json'))
    cli.ok(
      `tx prepare System.remark {"remark":"0x"} --from ${address} --chain moonbeam --nonce 4 --immortal --out request.json`,
    )
    const hex = cli.ok('tx sign request.json --secret-file secret.txt --yes')
    expect([scheme, cli.ok(`tx verify ${hex} --request request.json`)]).toEqual([
      'ethereum',
      'The signature is valid',
    ])
  })
})
