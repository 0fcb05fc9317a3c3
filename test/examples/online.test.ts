import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { decodeHeader, ecdsa, formatAccount, loadRuntime, metadataDigest, toHex } from 'subscale'
import { describe, expect, it, onTestFinished } from 'vitest'
import { commandIn } from '../support/cli'
import { ALICE, BOB, GENESIS as OTHER_GENESIS } from '../support/fixtures'
import { online, serve, startNode } from '../support/node'
import { GENESIS, runtimeNames, worldOf } from '../support/worlds'

const TOKEN = ['--symbol', 'DOT', '--decimals', '10']
const transfer = (value) => ['Balances.transfer_keep_alive', JSON.stringify({ dest: BOB, value })]

/** Both sides of the air gap, in one folder. */
function sidesOf(node, genesisHash, from) {
  onTestFinished(node.stop)
  const cli = commandIn()
  const run = (...args) => online(args, { cwd: cli.cwd, env: { SUBSCALE_NODE: node.url } })
  return {
    node,
    cli,
    run,
    prepare: (...args) => run('prepare', ...args, '--from', from, ...TOKEN, '--out', 'tx'),
    sign: `tx sign tx/request.json --evidence tx/evidence.json --genesis-hash ${genesisHash} --yes --out signed.hex`,
    submit: () => run('submit', 'signed.hex', '--request', 'tx/request.json'),
    request: () => JSON.parse(cli.read('tx/request.json')),
  }
}

async function start(from = ALICE, options = {}) {
  const node = await startNode([from], options)
  return sidesOf(node, node.chain.genesisHash, from)
}

const refusal = (message, status = 1) => ({ status, stdout: '', stderr: expect.stringMatching(message) })

describe('the online command', { timeout: 120_000 }, () => {
  it('takes an ecdsa signer and a tip, and keeps the code apart', async () => {
    const pair = ecdsa.fromUri('//Alice')
    const { node, cli, prepare, sign, submit, request } = await start(formatAccount(pair.accountId, 2))
    const flags = ['--tip', '0.5 DOT', '--code-apart', '--public-key', toHex(pair.publicKey)]
    expect(await prepare(...transfer('2 DOT'), ...flags)).toMatchObject({ status: 0 })
    expect(new Set(node.requests)).toEqual(
      new Set([
        'chain_getBlockHash',
        'chain_getFinalizedHead',
        'chain_getHeader',
        'state_getReadProof',
        'system_accountNextIndex',
      ]),
    )
    // This chain keeps 2400 block hashes.
    expect(request()).toMatchObject({ tip: '5000000000', mortality: { period: 2048, blockNumber: 1 } })
    expect(cli.read('tx/evidence.json').length).toBeLessThan(20_000)
    expect(cli.failing(`${sign} --uri //Alice`)).toMatch(/does not hold the code/)
    cli.ok(`${sign} --uri //Alice --code tx/code.wasm`)
    expect(await submit()).toMatchObject({ status: 0, stdout: expect.stringMatching(/Result +succeeded\n$/) })
    expect(node.chain.read('System', 'Account', BOB).data.free).toBe(2n * 10n ** 10n)
    expect(await submit()).toMatchObject(refusal(/Invalid Transaction/))
  })

  it('names an inner failure before and after, on a state of version 0', async () => {
    const { cli, prepare, sign, submit, request } = await start(ALICE, { stateVersion: 0 })
    const calls = [{ call: 'Balances.transfer', args: { dest: BOB, value: '9000000 DOT' } }]
    const { stdout, stderr } = await prepare('Utility.batch', JSON.stringify({ calls }))
    expect(stdout, stderr).toMatch(/a call in it FAILS: Balances.InsufficientBalance/)
    expect(stderr).toMatch(/--allow-failure/)
    const show = `tx show tx/request.json --evidence tx/evidence.json --genesis-hash ${request().genesisHash}`
    expect(cli.ok(show)).toMatch(/FAILS: Balances.InsufficientBalance/)
    cli.ok(`${sign} --uri //Alice --allow-failure`)
    expect(await submit()).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/Balances.InsufficientBalance.*FAILED: Balances.transfer\n$/s),
    })
  })

  it("takes the proved nonce, warns of the pool's, and submits nothing that has expired", async () => {
    const { node, cli, prepare, sign, submit, request } = await start()
    node.methods.system_accountNextIndex = () => 1
    const { stdout, stderr } = await prepare(...transfer('2 DOT'), '--period', '4')
    expect(stderr).toMatch(/nonce is 0 in finalized block 1, but the node's next is 1/)
    expect([request().nonce, stdout]).toEqual(['0', expect.stringMatching(/Outcome +succeeds/)])
    expect(await prepare(...transfer('3 DOT'))).toMatchObject(refusal(/tx exists already/))
    cli.ok(`${sign} --uri //Alice`)
    for (let count = 0; count < 3; count++) await node.seal([])
    expect(await submit()).toMatchObject(refusal(/lifetime ended at block 4/))
    expect(node.requests).not.toContain('author_submitExtrinsic')
  })

  it('names what is wrong, and writes nothing', async () => {
    const { node, cli, run, prepare } = await start()
    const before = readdirSync(cli.cwd)
    const good = transfer('2 DOT')
    expect((await run('--help')).stdout).toMatch(/^Usage/)
    expect(await run('prepare', ...good)).toMatchObject(refusal(/needs --from/, 2))
    expect(await prepare(...good, '--nonce', '1')).toMatchObject(refusal(/Unknown option '--nonce'/, 2))
    expect(await prepare(...good, '--from', BOB)).toMatchObject(refusal(/--from is given twice/, 2))
    expect(await prepare(...good, '--node', node.url.replace('http', 'ws'))).toMatchObject(
      refusal(/http:/, 2),
    )
    expect(await prepare(...transfer('2 KSM'))).toMatchObject(refusal(/KSM/))
    expect(await prepare(...good, '--period', '4096')).toMatchObject(refusal(/BlockHashCount/))
    expect(await prepare(...good, '--metadata-hash')).toMatchObject(refusal(/--metadata-hash: .*v15/))
    expect(await prepare(...good, '--genesis-hash', OTHER_GENESIS)).toMatchObject(refusal(/another chain/))
    node.methods.state_getReadProof = () => {
      throw new Error('Method not found\x1b[2J')
    }
    expect(await prepare(...good)).toMatchObject(refusal(/state_getReadProof: Method not found\\u001b/))
    expect(readdirSync(cli.cwd)).toEqual(before)
  })

  it("prints a reply as the multisig's recipe saves it", async () => {
    const { node, run } = await start()
    const key = node.chain.runtime.storage('System', 'Account').key(ALICE)
    const { stdout } = await run('ask', 'state_getStorage', key)
    expect(JSON.parse(stdout)).toEqual({ result: node.chain.storage.get(key) })
  })

  it.each(runtimeNames().slice(1))('gathers evidence on %s', async (name) => {
    const { code, runtime, alice, header, prove, params } = await worldOf(name)
    const node = await serve({
      chain_getBlockHash: () => GENESIS,
      chain_getFinalizedHead: () => params.mortality.blockHash,
      chain_getHeader: () => ({ ...decodeHeader(header), digest: { logs: [] } }),
      state_getReadProof: (keys) => ({ proof: prove(keys) }),
      system_accountNextIndex: () => 0,
    })
    const { cli, prepare, request } = sidesOf(
      node,
      GENESIS,
      formatAccount(alice.accountId, runtime.ss58Prefix),
    )
    const call = ['System.remark_with_event', '{"remark":"0x6869"}']
    const checksHash = runtime.specName === 'statemint'
    if (checksHash) call.push('--metadata-hash')
    if (alice.scheme === 'ethereum') {
      expect(await prepare(...call)).toMatchObject(refusal(/--public-key/))
      call.push('--public-key', toHex(alice.publicKey))
    }
    const { stdout, stderr } = await prepare(...call)
    expect(stdout, stderr).toMatch(/Outcome +succeeds/)
    expect(readdirSync(join(cli.cwd, 'tx'))).toEqual(['evidence.json', 'request.json'])
    const digest = async () =>
      metadataDigest(loadRuntime(await code.metadata(15)), { decimals: 10, tokenSymbol: 'DOT' })
    expect(request().metadataHash).toBe(checksHash ? toHex(await digest()) : undefined)
  })
})
