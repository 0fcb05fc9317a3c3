import { blake2AsHex, createKeyMulti, sortAddresses } from '@polkadot/util-crypto'
import * as lib from 'subscale'
import { describe, expect, it } from 'vitest'
import { SUCCESS, startChain } from '../../examples/support/chain.js'
import { commandIn } from '../support/cli'
import { corpusBytes, corpusFiles, describeCorpus } from '../support/corpus'
import { ALICE, BOB, CHARLIE, callOf, polkadotV15 } from '../support/fixtures'
import { registryOf } from '../support/polkadot-js'

const DAVE = lib.formatAccount(lib.sr25519.fromUri('//Dave').accountId, 42)
const URIS = { [ALICE]: '//Alice', [BOB]: '//Bob', [CHARLIE]: '//Charlie', [DAVE]: '//Dave' }
const PAYEE = `0x${'77'.repeat(32)}`
const TRIO = [ALICE, BOB, CHARLIE]
const reply = (result) => JSON.stringify({ jsonrpc: '2.0', id: 1, result: result ?? null })

describe('a real runtime', { timeout: 120_000 }, () => {
  const TOKEN = '--symbol UNIT --decimals 12'

  async function start(threshold) {
    const multisig = lib.toHex(createKeyMulti(TRIO, threshold))
    const chain = await startChain([...TRIO, DAVE, multisig])
    const cli = commandIn({ 'polkadot.scale': chain.metadata, 'team.txt': `${TRIO.join('\r\n')}\r\n` })
    const call = { call: 'Balances.transfer_keep_alive', args: { dest: PAYEE, value: '2.5 UNIT' } }
    cli.write('call.json', JSON.stringify(call))
    const wrap = (flags, inner = '@call.json') =>
      `wrap multisig ${inner} --signatories @team.txt --threshold ${threshold} ${TOKEN} ${flags}`
    return {
      cli,
      wrap,
      multisig,
      paid: () => chain.read('System', 'Account', PAYEE).data.free,
      /** Saves the answers to the questions that the command names. */
      async ask(inner?) {
        const { storageKey, weightQuery } = JSON.parse(cli.ok(wrap('--plan --json', inner)))
        cli.write('pending.json', reply(chain.storage.get(storageKey)))
        cli.write('weight.json', reply(await chain.call(...weightQuery)))
      },
      async send(from, command) {
        const { nonce } = chain.read('System', 'Account', from)
        const params = `--genesis-hash ${chain.genesisHash} --immortal --nonce ${nonce}`
        const request = cli.ok(`tx prepare - --from ${from} ${params}`, { input: cli.ok(command) })
        const signed = cli.ok(`tx sign - --uri ${URIS[from]} --yes`, { input: request })
        expect(await chain.apply(signed)).toBe(SUCCESS)
      },
    }
  }
  const answers = (who) => `--approver ${who} --pending @pending.json --weight @weight.json`
  const addProxy = `encode call Proxy.add_proxy {"delegate":"${DAVE}","proxy_type":"Any","delay":0}`
  const AMOUNT = 25n * 10n ** 11n

  it('executes a 2-of-3 transfer', async () => {
    const { cli, wrap, ask, send, paid } = await start(2)
    await send(CHARLIE, wrap(`--approver ${CHARLIE} --step first`))
    await ask()
    expect(cli.failing(wrap(answers(CHARLIE)))).toMatch(/approved already.*1 of 2/)
    expect(cli.failing(wrap(`--approver ${BOB} --pending @pending.json`), 2)).toMatch(/query_info.*--weight/s)
    expect(paid()).toBe(0n)
    await send(BOB, wrap(`${answers(BOB)} --json`))
    expect(paid()).toBe(AMOUNT)
    await ask()
    expect(cli.failing(wrap(`${answers(ALICE)} --step last`))).toMatch(/Nothing waits/)
    expect(cli.run(wrap(answers(ALICE))).stderr).toMatch(/would run again/)
  })

  it('executes a 3-of-3 transfer, with one signatory behind a proxy', async () => {
    const { cli, wrap, ask, send, paid } = await start(3)
    await send(BOB, addProxy)
    await send(ALICE, wrap(`--approver ${ALICE} --step first --with-call`))
    await ask()
    expect(cli.failing(wrap(`${answers(BOB)} --step last`))).toMatch(/1 of 3.*middle, not last/)
    await send(DAVE, `wrap proxy ${cli.ok(wrap(answers(BOB)))} --real ${BOB} --proxy-type any`)
    expect(paid()).toBe(0n)
    await ask()
    await send(CHARLIE, wrap(answers(CHARLIE)))
    expect(paid()).toBe(AMOUNT)
  })

  it('cancels, for the first approver only', async () => {
    const { cli, wrap, ask, send } = await start(2)
    await send(ALICE, wrap(`--approver ${ALICE} --step first`))
    await ask()
    expect(cli.failing(wrap(`${answers(BOB)} --step cancel`))).toMatch(/approved first/)
    const { callHash } = JSON.parse(cli.ok(wrap('--plan --json')))
    await send(ALICE, wrap(`${answers(ALICE)} --step cancel`, `--call-hash ${callHash}`))
    await ask()
    expect(cli.read('pending.json')).toBe(reply(null))
  })

  it('executes a proxy call under a multisig of threshold 1', async () => {
    const { cli, wrap, send, paid, multisig } = await start(1)
    await send(DAVE, addProxy.replace(DAVE, multisig))
    const inner = cli.ok(`wrap proxy @call.json --real ${DAVE} ${TOKEN}`)
    await send(BOB, wrap(`--approver ${BOB}`, inner))
    expect(paid()).toBe(AMOUNT)
  })
})

describe('a new runtime', () => {
  const cli = commandIn()
  const registry = registryOf(polkadotV15)
  const runtime = lib.loadRuntime(polkadotV15)
  const peer = (pallet, name, args) => {
    const { index, calls } = registry.metadata.pallets.find((item) => item.name.eq(pallet))
    const { variants } = registry.lookup.getSiType(calls.unwrap().type).def.asVariant
    const callIndex = [index.toNumber(), variants.find((item) => item.name.eq(name)).index.toNumber()]
    return registry.createType('Call', { callIndex: Uint8Array.from(callIndex), args }).toHex()
  }
  const call = peer('Balances', 'transfer_keep_alive', [PAYEE, 25_000_000_000])
  const typed = `Balances.transfer_keep_alive {"dest":"${PAYEE}","value":"2.5DOT"} --chain polkadot`
  const wrap = (flags, threshold = 3) =>
    `wrap multisig ${call} --signatories ${TRIO} --threshold ${threshold} --approver ${CHARLIE} ${flags}`.trim()
  const others = sortAddresses([ALICE, BOB])
  const [hash, when] = [blake2AsHex(call), { height: 100, index: 2 }]
  const [zero, weight] = [
    { refTime: 0, proofSize: 0 },
    { refTime: 145_000_000, proofSize: 3593 },
  ]
  const last = peer('Multisig', 'as_multi', [3, others, when, call, weight])
  const LAST = '--step last --timepoint 100-2'

  it.each([
    ['--step first', 'approve_as_multi', [3, others, null, hash, zero]],
    ['--step first --with-call', 'as_multi', [3, others, null, call, zero]],
    ['--step middle --timepoint 100-2', 'approve_as_multi', [3, others, when, hash, zero]],
    ['--step cancel --timepoint 100-2', 'cancel_as_multi', [3, others, when, hash]],
  ])('%s is as polkadot-js writes it', (flags, name, args) =>
    expect(cli.ok(wrap(flags))).toBe(peer('Multisig', name, args)),
  )

  it('so are a threshold of 1 and a proxy', () => {
    expect(cli.ok(wrap('', 1))).toBe(peer('Multisig', 'as_multi_threshold_1', [others, call]))
    expect(cli.ok(`wrap proxy ${typed} --real ${BOB} --proxy-type non-transfer`)).toBe(
      peer('Proxy', 'proxy', [BOB, 'NonTransfer', call]),
    )
    expect(cli.failing(`wrap proxy ${call} --real ${BOB} --proxy-type Stakin`)).toMatch(/Staking/)
  })

  const info = registry.createType('RuntimeDispatchInfoV2', { weight, class: 'Normal', partialFee: 7 })
  it.each([
    '145000000/3593',
    JSON.stringify(weight),
    reply(info.toHex()),
    reply({ weight: { ref_time: 145_000_000, proof_size: 3593 }, class: 'normal', partialFee: '7' }),
  ])('takes the weight %s', (given) => expect(cli.ok(wrap(`${LAST} --weight ${given}`))).toBe(last))

  it('asks for the weight as the metadata describes it', () => {
    const { name, args } = runtime.api('TransactionPaymentCallApi', 'query_call_info')
    const query = [name, lib.toHex(args.encode({ call, len: call.length / 2 - 1 }))]
    expect(cli.ok(wrap('--plan'))).toContain(`state_call ${JSON.stringify(query)}`)
  })

  const record = (approvals) =>
    lib.toHex(
      runtime
        .storage('Multisig', 'Multisigs')
        .value.encode({ when, deposit: 1, depositor: ALICE, approvals }),
    )

  it('lets one who has approved send a call that has all its approvals', () =>
    expect(cli.ok(wrap(`--pending ${record(TRIO)} --weight 145000000/3593`))).toBe(last))

  it.each([
    ['', 2, /state_getStorage \["0x.*decode storage.*--pending/s],
    ['--step last --weight 1/1', 2, /needs the timepoint/],
    ['--step first --timepoint 1-1', 2, /takes no --timepoint/],
    ['--step middle --timepoint 100', 1, /BLOCK-INDEX/],
    [`${LAST} --weight 145000000`, 1, /REF_TIME\/PROOF_SIZE/],
    [`${LAST} --weight 145,000`, 1, /REF_TIME\/PROOF_SIZE/],
    [`${LAST} --weight ${record([ALICE])}`, 1, /not this runtime's answer/],
    [`${LAST} --weight {"jsonrpc":"2.0","error":{"code":1,"message":"Busy"}}`, 1, /Busy/],
    [`--pending ${record([ALICE, DAVE])}`, 1, /another multisig/],
    [`--step first --approver ${DAVE}`, 1, /not among --signatories/],
    [`--step first --signatories ${BOB}`, 1, /listed twice/],
    ['--step first --threshold 4', 1, /threshold from 1 to 3/],
    ['--step first --threshold 1', 2, /takes no --step/],
    ['--step middle --timepoint 1-1 --threshold 2', 1, /no middle/],
  ])('refuses case %#', (flags, status, message) => expect(cli.failing(wrap(flags), status)).toMatch(message))
})

describeCorpus('every chain', () => {
  it('wraps a proxy call for its last approval, where it has the pallets', { timeout: 300_000 }, () => {
    const cli = commandIn()
    const lacking = []
    for (const file of corpusFiles('metadata')) {
      const bytes = corpusBytes(`metadata/${file}`)
      cli.write('polkadot.scale', bytes)
      const runtime = lib.loadRuntime(bytes)
      const [high, middle, low] = ['ee', 'aa', '11'].map(
        (byte) => `0x${byte.repeat(/moonbeam|mythos/.test(file) ? 20 : 32)}`,
      )
      const remark = lib.toHex(runtime.calls.encode(callOf('System', 'remark', { remark: '0x6869' })))
      const proxied = cli.run(`wrap proxy ${remark} --real ${low} --proxy-type Any`)
      if (proxied.status) expect(proxied.stderr, file).toMatch(/no Proxy pallet/)
      else expect(proxied.stdout, file).toMatch(new RegExp(`${low.slice(2)}01..${remark.slice(2)}\n`))
      const inner = proxied.stdout.trim() || remark
      const weight = '{"ref_time":5,"proof_size":6}'
      const { status, stdout, stderr } = cli.run(
        `wrap multisig ${inner} --signatories ${[high, middle, low]} --threshold 2 --approver ${middle} --step last --timepoint 9-1 --weight ${weight} --json`,
      )
      if (status) {
        expect(stderr, file).toMatch(/no Multisig pallet/)
        lacking.push(file)
        continue
      }
      const { hex, callHash, weightQuery } = JSON.parse(stdout)
      const { type, value: args } = runtime.calls.decode(hex).value
      expect([type, callHash, args.threshold], file).toEqual(['as_multi', blake2AsHex(inner), 2])
      expect(hex, file).toContain(`08${low.slice(2)}${high.slice(2)}0109000000`)
      expect(hex, file).toMatch(new RegExp(`${inner.slice(2)}(1418|000500000000000000)$`))
      expect(weightQuery[1], file).toContain(inner.slice(2))
    }
    expect(lacking.length).toBeLessThan(3)
  })
})
