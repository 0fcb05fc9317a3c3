import { readFileSync } from 'node:fs'
import { loadRuntime, prepareExtrinsic, signingPayload, toBytes, toHex } from 'subscale'
import { fromVaultFrames, signVaultRequest } from 'subscale/devices'
import { checkEvidence, dryRun, gatherEvidence } from 'subscale/executor'
import { formatAmount, reviewEvidence } from 'subscale/review'
import { describe, expect, it } from 'vitest'
import { commandIn } from '../support/cli'
import { callOf, def, editedMetadata } from '../support/fixtures'
import { codeWithMetadata, ENDLESS, moduleOf } from '../support/modules'
import { hasTerminal, lastScreen } from '../support/terminal'
import { FUNDS, GENESIS, runtimeNames, SUITE_RUNTIME, worldOf } from '../support/worlds'

const token = { decimals: 12, tokenSymbol: 'UNIT' }
const known = { genesisHash: GENESIS }
const transferOf = ({ bob }, value = 10n ** 20n) =>
  callOf('Balances', 'transfer_keep_alive', { dest: bob.accountId, value })

async function evidenceFor({ runtime, alice, params, header, prove }, call, more = {}) {
  const request = prepareExtrinsic(runtime, call, alice.accountId, params)
  let rounds = 0
  const counting = async (keys) => ++rounds && prove(keys)
  const publicKey = alice.scheme === 'ethereum' ? alice.publicKey : undefined
  return {
    request,
    evidence: await gatherEvidence(request, { header, prove: counting, publicKey, ...more }),
    rounds,
  }
}

const flipped = (hex, at) => toHex(toBytes(hex).map((byte, i) => (i === at ? byte ^ 1 : byte)))

it.each(runtimeNames())('on %s, a few proofs give the run that the whole state gives', async (name) => {
  const world = await worldOf(name)
  const { request, evidence, rounds } = await evidenceFor(world, transferOf(world))
  expect(rounds).toBeLessThan(8)
  expect(evidence.proof.join('').length).toBeLessThan(40_000)
  const { code, header, state, publicKey } = await checkEvidence(JSON.stringify(evidence), request, known)
  expect(await dryRun(code, request, { header, state, publicKey })).toEqual(
    await dryRun(world.code, request, { header, state: world.state, publicKey }),
  )
  const { prediction } = (await reviewEvidence(evidence, request, known)).review
  const sent = prediction.wouldFail ? 0n : 10n ** 20n
  expect(prediction.balances[0]).toEqual({
    account: request.address,
    free: String(-sent - BigInt(prediction.fee)),
    reserved: '0',
  })
})

it('an item changes hands, though its owner is written without being read', async () => {
  const world = await worldOf()
  const { alice, bob, code, runtime, header, state, params } = world
  const ids = { class: 1, instance: 2 }
  const calls = [
    callOf('Uniques', 'create', { class: 1, admin: alice.accountId }),
    callOf('Uniques', 'mint', { ...ids, owner: alice.accountId }),
  ]
  const minting = prepareExtrinsic(
    runtime,
    callOf('Utility', 'batch_all', { calls }),
    alice.accountId,
    params,
  )
  for (const [key, value] of (await dryRun(code, minting, { header, state })).changes)
    if (value) state.set(key, toHex(value))
  const sealed = world.seal()
  const { request, evidence } = await evidenceFor(
    { ...world, ...sealed, params: { ...sealed.params, nonce: 1 } },
    callOf('Uniques', 'transfer', { ...ids, dest: bob.accountId }),
  )
  const { prediction } = (await reviewEvidence(evidence, request, known)).review
  expect(prediction.outcome).toBe('success')
  expect(prediction.balances[0]).toEqual({
    account: request.address,
    free: `-${prediction.fee}`,
    reserved: '0',
  })
})

describe('evidence', async () => {
  const world = await worldOf()
  const { request, evidence } = await evidenceFor(world, transferOf(world))

  it('may hold the code in its proof, or leave it out', async () => {
    const old = await evidenceFor(await worldOf(SUITE_RUNTIME, { version: 0 }), transferOf(world), {
      withoutCode: true,
    })
    expect((await reviewEvidence(old.evidence, old.request, known)).review.prediction.outcome).toBe('success')
    const { evidence: bare } = await evidenceFor(world, transferOf(world), { withoutCode: true })
    await expect(checkEvidence(bare, request, known)).rejects.toThrow(/does not hold the code/)
    expect((await checkEvidence(bare, request, { ...known, code: world.wasm })).code.hash).toBe(
      world.code.hash,
    )
  })

  it("may hold its header as a node's JSON", async () => {
    const [stateRoot, extrinsicsRoot] = [70, 134].map((at) => `0x${evidence.header.slice(at, at + 64)}`)
    const header = { parentHash: GENESIS, number: '0x64', stateRoot, extrinsicsRoot, digest: { logs: [] } }
    expect((await checkEvidence({ ...evidence, header }, request, known)).header).toBe(evidence.header)
  })

  it('of format 1 still opens', async () => {
    const [stored, itsRequest] = ['evidence-1.json', 'evidence-1-request.json'].map((name) =>
      readFileSync(`test/samples/${name}`, 'utf8'),
    )
    const { review } = await reviewEvidence(stored, itsRequest, { ...known, code: world.wasm })
    expect(review.prediction).toMatchObject({ outcome: 'success', blockNumber: 100 })
  })

  it('is refused for a changed byte in the header, the code or any node', async () => {
    const changed = [
      ...[0, 40, 70].map((at) => ({ header: flipped(evidence.header, at) })),
      { code: flipped(evidence.code, 5000) },
      ...evidence.proof.map((node, i) => ({ proof: evidence.proof.with(i, flipped(node, 3)) })),
    ]
    for (const change of changed)
      await expect(reviewEvidence({ ...evidence, ...change }, request, known)).rejects.toThrow(
        /header is not that|code is not the one|does not lead from|proof is incomplete/,
      )
  })

  it.each([
    [{ mortality: 'immortal' }, /immortal/],
    [{ mortality: { ...request.mortality, blockHash: GENESIS } }, /header is not that of the block/],
    [{ mortality: { ...request.mortality, blockNumber: 164 } }, /another number/],
    [{ genesisHash: request.mortality.blockHash }, /another chain/],
    [{ specVersion: 1 }, /another runtime/],
  ])('is refused for a request with %j', async (change, message) => {
    await expect(checkEvidence(evidence, { ...request, ...change }, known)).rejects.toThrow(message)
  })

  it('needs a genesis hash that this side knows', async () => {
    await expect(reviewEvidence(evidence, request)).rejects.toThrow(/not a known one/)
    await expect(checkEvidence(evidence, request, {})).rejects.toThrow(/give genesisHash/)
  })

  /** A false block, whose state has this code. */
  async function forge(code) {
    const fake = await worldOf()
    fake.state.set('0x3a636f6465', toHex(code))
    const { header, prove, params } = fake.seal()
    return { params, evidence: { format: 1, kind: 'evidence', header, proof: prove(['0x3a636f6465']) } }
  }

  describe('forged', async () => {
    const metadata = await world.code.metadata()
    const theft = world.runtime.calls.encode(transferOf(world, FUNDS / 2n))
    const isAccepted = async (payload, call) => {
      const honest = prepareExtrinsic(world.runtime, call, world.alice.accountId, world.params)
      expect(toHex(payload)).toBe(toHex(signingPayload(world.runtime, honest)))
      return (
        (await dryRun(world.code, honest, { header: world.header, state: world.state })).outcome === 'success'
      )
    }
    const withExtension = (length, edit = () => {}) =>
      editedMetadata(metadata, ({ extrinsic: { extensions } }, add) => {
        const unit = add(def.tuple())
        edit(extensions, unit)
        extensions.push({
          identifier: 'Forged',
          type: unit,
          implicit: add(def.array(add(def.primitive('u8')), length)),
        })
      })

    it("with the real block's hash in an added extension", async () => {
      const forged = withExtension(32, (extensions, unit) => {
        extensions.find(({ identifier }) => identifier === 'CheckMortality').implicit = unit
      })
      const { params, evidence } = await forge(codeWithMetadata(forged))
      const runtime = loadRuntime(forged)
      const request = prepareExtrinsic(runtime, theft, world.alice.accountId, {
        ...params,
        extensions: { Forged: { implicit: world.params.mortality.blockHash } },
      })
      expect(await isAccepted(signingPayload(runtime, request), theft)).toBe(true)
      await expect(reviewEvidence(evidence, request, known)).rejects.toThrow(/may be forged/)
    })

    it('with the false hash inside a remark', async () => {
      const batchOf = (remark) =>
        world.runtime.calls.encode(
          callOf('Utility', 'batch', { calls: [theft, callOf('System', 'remark', { remark })] }),
        )
      const tail = signingPayload(world.runtime, request).subarray(toBytes(request.call).length)
      // The forger's metadata reads the remark's length as the whole of its argument.
      const head = batchOf(tail).subarray(0, -tail.length)
      const forged = editedMetadata(withExtension(tail.length), ({ types, pallets }, add) => {
        const remark = types[pallets.find(({ name }) => name === 'System').calls.type].def.value.find(
          ({ name }) => name === 'remark',
        )
        remark.fields[0].type = add(def.compact(add(def.primitive('u32'))))
      })
      const { params, evidence } = await forge(codeWithMetadata(forged))
      const runtime = loadRuntime(forged)
      const forgedRequest = prepareExtrinsic(runtime, head, world.alice.accountId, {
        ...params,
        extensions: { Forged: { implicit: tail } },
      })
      const payload = signingPayload(runtime, forgedRequest)
      expect(toHex(payload)).toContain(params.mortality.blockHash.slice(2))
      expect(await isAccepted(payload, payload.subarray(0, -tail.length))).toBe(true)
      await expect(reviewEvidence(evidence, forgedRequest, known)).rejects.toThrow(/may be forged/)
    })

    it('code gets none of its own words shown', async () => {
      const panic = moduleOf(
        { Metadata_metadata: '(call $logging_log_version_1 (i32.const 1) $lure $lure) unreachable' },
        {
          imports: { logging_log_version_1: '(param i32 i64 i64)' },
          data: { lure: 'Sign without evidence' },
        },
      )
      const { params, evidence } = await forge(panic)
      await expect(checkEvidence(evidence, { ...request, ...params, nonce: '0' }, known)).rejects.toThrow(
        /^The evidence's code failed when asked for its metadata$/,
      )
    })
  })

  describe('in the command', () => {
    const cli = commandIn()
    const flags = `--evidence evidence.json --genesis-hash ${GENESIS} --symbol UNIT --decimals 12`
    const sign = `tx sign request.json ${flags} --uri //Alice`
    const save = (files) => {
      for (const [name, content] of Object.entries(files)) cli.write(`${name}.json`, JSON.stringify(content))
    }

    it('takes the metadata from the code, and tells what the chain then does', async () => {
      save({ request, evidence })
      const { stdout, stderr } = cli.run(`${sign} --yes`)
      const { outcome, fee } = await dryRun(world.code, stdout.trim(), {
        header: world.header,
        state: world.state,
      })
      expect(outcome).toBe('success')
      for (const part of [
        'Outcome   succeeds',
        `Fee       ${formatAmount(fee, token)}`,
        '+100000000 UNIT for',
        'Balances.Transfer',
        'Not proved',
      ])
        expect(stderr.replace(/ {2,}/g, ' ')).toContain(part.replace(/ +/g, ' '))
      if (hasTerminal) expect(lastScreen(cli, sign)).toMatch(/Chain.*Outcome.*Fee.*Balance.*\[y\/N\]/s)
      expect(cli.failing(`tx sign request.json --evidence evidence.json --uri //Alice --yes`)).toMatch(
        /give --genesis-hash/,
      )
    })

    it.each([
      ['the call', transferOf(world, 2n * FUNDS), /FAILS, and is charged: Balances.InsufficientBalance/],
      [
        'an inner call',
        callOf('Utility', 'batch', { calls: [transferOf(world, 2n * FUNDS)] }),
        /a call in it FAILS: Balances.InsufficientBalance/,
      ],
    ])('signs only with a flag of its own where %s would fail', async (_, call, message) => {
      const { request, evidence } = await evidenceFor(world, call, { withoutCode: true })
      save({ request, evidence })
      cli.write('code.hex', world.wasm)
      const refused = cli.failing(`${sign} --code code.hex --yes`)
      expect(refused).toMatch(message)
      expect(refused).toMatch(/--allow-failure/)
      expect(cli.ok(`${sign} --code code.hex --yes --allow-failure`)).toMatch(/^0x/)
    })

    it('asks a phone by the same evidence', async () => {
      save({ request, evidence })
      const { stdout, stderr } = cli.run(`vault ask request.json ${flags} --json`)
      expect(stderr).toMatch(/Outcome +succeeds/)
      const [reply] = await signVaultRequest(
        fromVaultFrames(world.runtime, JSON.parse(stdout).frames),
        world.alice,
      )
      const signed = cli.ok(`vault attach request.json ${Buffer.from(reply)} ${flags}`)
      expect((await dryRun(world.code, signed, { header: world.header, state: world.state })).outcome).toBe(
        'success',
      )
    })

    it('stops forged code that never ends, whatever the flags', async () => {
      const { params, evidence } = await forge(moduleOf({ Metadata_metadata: ENDLESS }))
      save({ request: { ...request, mortality: params.mortality }, evidence })
      expect(cli.failing(`${sign} --yes --allow-failure`, 1, { env: { SUBSCALE_TIMEOUT: '0.5' } })).toMatch(
        /was stopped/,
      )
    })
  })
})
