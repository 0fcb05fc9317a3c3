import * as lib from 'subscale'
import { toVaultAccount, toVaultFrames } from 'subscale/devices'
import { gatherEvidence } from 'subscale/executor'
import { expect, it } from 'vitest'
import { metadataHash } from '../devices/support'
import { ALICE, BOB, KUSAMA, polkadot, requestOf, transfer } from '../review/support'
import { callOf, polkadotV15 } from '../support/fixtures'
import { FUNDS, GENESIS, runtimeNames, worldOf } from '../support/worlds'
import { cameraShowing, camerasAre, expectSoon, framesShown, picturesOf } from './codes'
import { openWorkbench } from './support'

const PHONE = 'Sign on a phone with Polkadot Vault'
const alice = lib.sr25519.fromUri('//Alice')

async function asking(request, options?) {
  const bench = await openWorkbench({ builtIn: polkadotV15, ...options })
  await bench.page.getByText('Change metadata').waitFor()
  await bench.tab('Sign')
  if (request) await bench.upload('Open a request file', JSON.stringify(request), 'request.json')
  return bench
}

function replyTo(request, pair = alice) {
  const signature = pair.sign(lib.signingBytes(polkadot, request))
  return {
    text: `0${pair.scheme === 'sr25519' ? 1 : 0}${lib.toHex(signature).slice(2)}`,
    hex: lib.attachSignature(polkadot, request, { scheme: pair.scheme, signature }).hex,
  }
}

it('shows a request with its proof, and takes the reply from the camera', async () => {
  const request = requestOf(transfer(BOB, 2), { metadataHash })
  const reply = replyTo(request)
  const bench = await asking(request, await cameraShowing(['a menu', reply.text]))
  const { page, field, click, shoot } = bench
  await field(PHONE).check()
  await page.getByText(/^Frame 2 of/).waitFor()
  expect(await framesShown(bench, 'the request')).toEqual(toVaultFrames(polkadot, request))
  await page.evaluate(() => scrollTo(0, 0))
  await shoot('vault-ask')
  await page.setViewportSize({ width: 375, height: 740 })
  await shoot('vault-ask-narrow')
  await click('Scan the reply')
  expect(await field('Signed extrinsic').textContent()).toBe(reply.hex)
  await camerasAre(page, [false])
})

it('names the scheme, checks a pasted reply, and takes one from a picture', async () => {
  const pair = lib.ed25519.fromUri('//Alice')
  const request = requestOf(transfer(BOB, 2), {}, polkadot, pair.accountId)
  const bench = await asking(request)
  const { page, field, click, alert } = bench
  await field(PHONE).check()
  await field("Scheme of the phone's key").selectOption('ed25519')
  expect(await framesShown(bench, 'the request')).toEqual(
    toVaultFrames(polkadot, request, { scheme: 'ed25519' }),
  )
  await field('Or paste the reply').fill(replyTo({ ...request, nonce: '1' }, pair).text)
  await click('Attach the reply')
  expect(await alert()).toMatch(/does not verify/)
  const reply = replyTo(request, pair)
  await page.getByLabel('Open pictures of the reply').setInputFiles(await picturesOf([reply.text]))
  expect(await field('Signed extrinsic').textContent()).toBe(reply.hex)
})

it('warns of 257 bytes, and offers no device after a refusal', async () => {
  const request = Array.from({ length: 40 }, (_, i) =>
    requestOf(callOf('System', 'remark', { remark: new Uint8Array(150 + i) })),
  ).find((each) => lib.signingPayload(polkadot, each).length === 257)
  const { page, field } = await asking(request)
  await field(PHONE).check()
  await page.getByText(/exactly 257 bytes/).waitFor()
  await field('Chain').selectOption('Kusama')
  expect([
    await field(PHONE).count(),
    await field('Sign on a Ledger').count(),
    await page.locator('.qr').count(),
  ]).toEqual([0, 0, 0])
})

it("takes the signer from the phone's account, and never a private key", async () => {
  const { page, field, alert } = await asking()
  await field('Chain').selectOption('Polkadot')
  await field('Take it from a phone').check()
  const show = async (text) =>
    page.getByLabel("Open pictures of the phone's account").setInputFiles(await picturesOf([text]))
  await show(`secret:0x${'de'.repeat(32)}:${KUSAMA}`)
  expect(await alert()).toMatch(/private key(?!.*dede)/)
  await show(toVaultAccount(ALICE, KUSAMA))
  await expectSoon(() => field("Signer's address").inputValue()).toBe(lib.formatAccount(ALICE, 2))
  await page.getByText('The phone has this account for Kusama').waitFor()
})

it('stops the camera when the view is left', async () => {
  const { page, field, click, tab } = await asking(undefined, await cameraShowing(['a menu']))
  await field('Take it from a phone').check()
  await click("Scan the phone's account")
  await camerasAre(page, [true])
  await tab('Browse')
  await camerasAre(page, [false])
})

it('holds the devices back from a failing request until its tick', async () => {
  const { runtime, bob, params, header, prove } = await worldOf()
  const call = runtime
    .call('Balances', 'transfer_keep_alive')
    .encode({ dest: bob.accountId, value: 2n * FUNDS })
  const request = lib.prepareExtrinsic(runtime, call, alice.accountId, params)
  const bench = await asking(request)
  const { field, upload } = bench
  await upload('Open its evidence', JSON.stringify(await gatherEvidence(request, { header, prove })))
  await field('Genesis hash').fill(GENESIS)
  const anyway = field('Sign it although it would fail')
  await anyway.waitFor()
  expect([await field(PHONE).count(), await field('Sign on a Ledger').count()]).toEqual([0, 0])
  await anyway.check()
  await field(PHONE).check()
  expect(await framesShown(bench, 'the request')).toEqual(toVaultFrames(runtime, request))
})

it.each(runtimeNames().filter((name) => name.startsWith('paseo')))(
  "proves by the v15 of %s's code",
  async (name) => {
    const { code, runtime, wasm, bob, params, header, prove } = await worldOf(name)
    const [v15, token] = [lib.loadRuntime(await code.metadata(15)), { decimals: 10, tokenSymbol: 'PAS' }]
    const call = runtime
      .call('Balances', 'transfer_keep_alive')
      .encode({ dest: bob.accountId, value: 10n ** 12n })
    const request = lib.prepareExtrinsic(runtime, call, alice.accountId, {
      ...params,
      version: 4,
      metadataHash: lib.metadataDigest(v15, token),
    })
    const bench = await asking(request, { builtIn: wasm })
    const { field, upload } = bench
    await field('Chain').selectOption('Another chain')
    await field('Genesis hash').fill(GENESIS)
    await field('Token symbol').fill('PAS')
    await field('Token decimals').fill('10')
    await field(PHONE).check()
    const frames = toVaultFrames(v15, request, { token })
    expect([runtime.metadataVersion, await framesShown(bench, 'the request')]).toEqual([16, frames])
    await upload('Open its evidence', JSON.stringify(await gatherEvidence(request, { header, prove })))
    // This code was built without a metadata hash of its own.
    await field('Sign it although it would fail').check()
    await field(PHONE).check()
    expect(await framesShown(bench, 'the request')).toEqual(frames)
  },
)
