import { join } from 'node:path'
import * as lib from 'subscale'
import { dryRun, gatherEvidence } from 'subscale/executor'
import { expect, it } from 'vitest'
import { polkadotV15 } from '../support/fixtures'
import { FUNDS, GENESIS, runtimeNames, worldOf } from '../support/worlds'
import { endlessCode, openWorkbench, textBeside } from './support'

const suite = await worldOf()
const ANYWAY = 'Sign it although it would fail'

async function transferIn({ runtime, alice, bob, params, header, prove }, value, options = {}) {
  const call = runtime.call('Balances', 'transfer_keep_alive').encode({ dest: bob.accountId, value })
  const request = lib.prepareExtrinsic(runtime, call, alice.accountId, params)
  return { request, evidence: await gatherEvidence(request, { header, prove, ...options }) }
}

async function withAlice(options?) {
  const bench = await openWorkbench(options)
  const { page, field, tab, click, upload } = bench
  if (options?.builtIn) await page.getByText('Change metadata').waitFor()
  await tab('Account')
  await field('Secret phrase, seed or URI').fill('//Alice')
  await click('Open')
  await tab('Sign')
  return {
    ...bench,
    sign: page.getByRole('main').getByRole('button', { name: 'Sign', exact: true }),
    async give({ request, evidence }) {
      if (evidence) await upload('Open its evidence', JSON.stringify(evidence), 'evidence.json')
      if (request) await upload('Open a request file', JSON.stringify(request), 'request.json')
    },
    /** The review's place holds this error, and nothing else. */
    async refuses(reason) {
      const problem = page.getByRole('alert').filter({ hasText: reason })
      const text = await problem.textContent()
      expect(await problem.locator('../..').textContent()).toBe(`Review${text}`)
    },
  }
}

const execute = ({ code, header, state }, hex) => dryRun(code, hex, { header, state })

it.each(runtimeNames().filter((name) => !name.includes('mythos')))(
  'reviews a transfer on %s with no metadata, and signs what then runs',
  async (name) => {
    const world = await worldOf(name)
    const { page, field, sign, give, refuses, shoot } = await withAlice()
    await give(await transferIn(world, 25n * 10n ** 11n))
    await refuses(/not a known one. Give its genesis hash/)
    await field('Genesis hash').fill(GENESIS)
    await field('Token symbol').fill('UNIT')
    await field('Token decimals').fill('12')
    const text = await textBeside(sign)
    expect(text).toMatch(/^Chain\n.*Outcome\nsucceeds \(proved for block 100\)\nFee\n.*Balance\n.*2\.5 UNIT/s)
    if (process.env.SCREENSHOTS)
      await page.screenshot({
        path: join(process.env.SCREENSHOTS, `evidence-${name.replace(/\W/g, '-')}.png`),
      })
    expect(await field(ANYWAY).count()).toBe(0)
    await sign.click()
    const run = await execute(world, await field('Signed extrinsic').textContent())
    expect(run.outcome).toBe('success')
    expect(BigInt(Math.round(Number(/Fee\n([\d.]+) UNIT/.exec(text)[1]) * 1e12))).toBe(run.fee)
    await page.setViewportSize({ width: 375, height: 740 })
    await shoot('evidence-narrow')
  },
)

it('signs a failing request only by its own choice, and not by the loaded metadata', async () => {
  const { field, sign, give, upload, refuses } = await withAlice({ builtIn: polkadotV15 })
  const failing = await transferIn(suite, 2n * FUNDS, { withoutCode: true })
  await field('Genesis hash').fill(GENESIS)
  await give(failing)
  await refuses(/does not hold the code/)
  await upload('Open the code', suite.wasm)
  expect(await textBeside(sign)).toMatch(/^Chain\n.*statemine 900.*FAILS.*InsufficientBalance/s)
  const held = async () => [
    await sign.isDisabled(),
    await field(ANYWAY).isChecked(),
    await field('Attach a signature made elsewhere').count(),
    await field('Signed extrinsic').count(),
  ]
  expect(await held()).toEqual([true, false, 0, 0])
  await field(ANYWAY).check()
  await sign.click()
  expect((await execute(suite, await field('Signed extrinsic').textContent())).outcome).toBe('failed')
  await give({ evidence: failing.evidence })
  expect(await held()).toEqual([true, false, 0, 0])
})

it('refuses a changed byte or another chain, and keeps nothing of the review before', async () => {
  const { field, sign, give, refuses } = await withAlice({ builtIn: suite.wasm })
  const { request, evidence } = await transferIn(suite, 10n ** 12n)
  const changed = (hex) => `${hex.slice(0, 40)}${hex[40] === '0' ? 1 : 0}${hex.slice(41)}`
  await field('Genesis hash').fill(GENESIS)
  await give({ request })
  for (const [change, reason] of [
    [{ header: changed(evidence.header) }, /header is not that of the block/],
    [{ code: changed(evidence.code) }, /code is not the one/],
    [
      { proof: evidence.proof.map((node) => (node.length > 42 ? changed(node) : node)) },
      /proof does not lead/,
    ],
  ]) {
    await give({ evidence })
    await sign.click()
    await field('Signed extrinsic').waitFor()
    await give({ evidence: { ...evidence, ...change } })
    await refuses(reason)
  }
  await give({ evidence })
  await field('Chain').selectOption('Polkadot')
  await refuses(/for another chain/)
})

it("stops evidence's code that never ends", async () => {
  const world = await worldOf()
  const code = lib.toHex(await endlessCode())
  world.state.set('0x3a636f6465', code)
  const { header, prove, params } = world.seal()
  const call = world.runtime.call('System', 'remark').encode({ remark: '0x' })
  const request = lib.prepareExtrinsic(world.runtime, call, world.alice.accountId, params)
  const proof = (await prove(['0x3a636f6465'])).map((node) => lib.toHex(node))
  const { page, field, give, refuses } = await withAlice()
  await page.clock.install()
  await field('Genesis hash').fill(GENESIS)
  await Promise.all([
    page.waitForEvent('worker'),
    give({ request, evidence: { format: 1, kind: 'evidence', header, proof } }),
  ])
  await page.getByText('Checking the evidence').waitFor()
  await page.clock.fastForward(20_000)
  await refuses('The runtime ran for 20 s, and was stopped')
})
