import * as lib from 'subscale'
import { attachVaultReply, toVaultFrames } from 'subscale/devices'
import { bytes, sequence } from 'subscale/scale'
import { expect, it } from 'vitest'
import { SUCCESS, startChain } from '../../examples/support/chain.js'
import { numberedFrames } from '../../src/devices/frames'
import { metadataHash } from '../devices/support'
import { ALICE, BOB, KUSAMA, polkadot, requestOf, transfer } from '../review/support'
import { corpusBytes, corpusFiles, describeCorpus } from '../support/corpus'
import { GENESIS, polkadotV15 } from '../support/fixtures'
import { cameraShowing, camerasAre, expectSoon, framesShown, picturesOf } from './codes'
import { openWorkbench } from './support'

const alice = lib.sr25519.fromUri('//Alice')
const SCAN = "Scan the wallet's request"
const SECRET = `secret:0x${'de'.repeat(32)}:${GENESIS}`
const text = (frame) => Buffer.from(frame).toString()
const payloadOf = (request) =>
  Buffer.concat(toVaultFrames(polkadot, request).map((frame) => frame.subarray(5)))
const bulkOf = (requests) =>
  numberedFrames(
    Buffer.concat([
      Buffer.of(0x53, 0xff, 4, 0),
      sequence(bytes).encode(requests.map((each) => payloadOf(each).subarray(1))),
    ]),
  )

async function scanning(options = { builtIn: polkadotV15 }) {
  const bench = await openWorkbench(options)
  const { page, field, tab, click } = bench
  if (options.builtIn) await page.getByText('Change metadata').waitFor()
  await tab('Account')
  await field('Secret phrase, seed or URI').fill('//Alice')
  await click('Open')
  await tab('Scan')
  const pictures = page.getByLabel("Open pictures of the wallet's request")
  return {
    ...bench,
    pictures,
    show: async (codes) => pictures.setInputFiles(await picturesOf(codes)),
    sign: page.getByRole('main').getByRole('button', { name: /^Sign( all \d+)?$/ }),
    summary: () => page.locator('.last-screen').innerText(),
  }
}

it("reviews and signs a wallet's video, and the real runtime executes it", async () => {
  const chain = await startChain([alice.accountId])
  const { runtime, genesisHash } = chain
  const call = runtime.call('Balances', 'transfer_keep_alive').encode({ dest: BOB, value: 25n * 10n ** 11n })
  const request = lib.prepareExtrinsic(runtime, call, alice.accountId, {
    genesisHash,
    nonce: 0,
    mortality: 'immortal',
  })
  const [first, ...rest] = toVaultFrames(runtime, request, { frameSize: 64 })
  const camera = await cameraShowing([first, 'SMSTO:123', SECRET, ...rest.reverse()])
  const bench = await scanning({ builtIn: chain.metadata, ...camera })
  const { page, field, click, sign, summary, shoot } = bench
  await field('Chain').selectOption('Another chain')
  await field('Genesis hash').fill(genesisHash)
  await field('Token symbol').fill('ROC')
  await field('Token decimals').fill('12')
  await click(SCAN)
  expect(await summary()).toMatch(/2\.5 ROC to 1 recipient/)
  await camerasAre(page, [false])
  await sign.click()
  const [reply] = await framesShown(bench, 'the answer')
  expect(await chain.apply(attachVaultReply(runtime, request, reply).hex)).toBe(SUCCESS)
  expect(chain.read('System', 'Account', BOB).data.free).toBe(25n * 10n ** 11n)
  await page.evaluate(() => scrollTo(0, 0))
  await shoot('vault-scan')
  await page.setViewportSize({ width: 375, height: 740 })
  await shoot('vault-scan-narrow')
})

it('reads full frames with a proof from the camera, and stops it when the view is left', async () => {
  const [last, ...frames] = toVaultFrames(polkadot, requestOf(transfer(BOB, 2), { metadataHash })).reverse()
  const { page, click, tab, show, summary, shoot } = await scanning({
    builtIn: polkadotV15,
    ...(await cameraShowing(frames)),
  })
  await click(SCAN)
  await camerasAre(page, [true])
  await tab('Account')
  await camerasAre(page, [false])
  await tab('Scan')
  await click(SCAN)
  await page.getByText(`Frames: ${frames.length} of ${frames.length + 1}`).waitFor()
  await shoot('vault-camera')
  await show([last])
  expect(await summary()).toMatch(/2 DOT to 1 recipient/)
  await camerasAre(page, [false, false])
})

it('explains a camera that is denied or missing', async () => {
  for (const [options, cause] of [
    [await cameraShowing(['a menu'], { allowed: false }), /camera was denied.*open pictures/],
    [
      { flags: ['--use-fake-device-for-media-stream=device-count=0', '--use-fake-ui-for-media-stream'] },
      /No camera was found/,
    ],
  ]) {
    const { tab, click, alert } = await openWorkbench(options)
    await tab('Scan')
    await click(SCAN)
    expect(await alert()).toMatch(cause)
  }
})

it('counts pictures, passes over stray ones, starts again, and keeps the first complete scan', async () => {
  const [request, other] = [2, 900].map((dots) => requestOf(transfer(BOB, dots)))
  const [frames, others] = [request, other].map((each) => toVaultFrames(polkadot, each, { frameSize: 70 }))
  const bench = await scanning()
  const { page, field, show, pictures, sign, summary, upload, alert } = bench
  await upload("Open pictures of the wallet's request", 'text', 'notes.txt')
  expect(await alert()).toMatch(/notes.txt: This is no picture/)
  await show([others[0], SECRET, 'Some text', others[0], others[2]])
  await page.getByText('Frames: 2 of 3').waitFor()
  await page.getByText(/1.png: This QR code is a private key/).waitFor()
  expect(await page.locator('body').innerText()).not.toMatch(/dede|Some text|started again/)
  await show([frames[0]])
  await page.getByText('Frames: 1 of 3').waitFor()
  await page.getByText(/the scan started again/).waitFor()
  await show([frames[2], frames[1], ...others])
  expect(await summary()).toMatch(/\s2 DOT to/)
  expect(await pictures.count()).toBe(0)
  await sign.click()
  const [reply] = await framesShown(bench, 'the answer')
  const signature = `0x${text(reply).slice(2)}`
  expect(lib.sr25519.verify(lib.signingBytes(polkadot, request), signature, alice.publicKey)).toBe(true)
  await field('Chain').selectOption('Kusama')
  expect(await page.locator('.qr').count()).toBe(0)
})

it('shows its account and signs a message with no metadata, which a transaction waits for', async () => {
  const bench = await scanning({})
  const { field, click, show, sign, summary, alert, upload } = bench
  await field('Show the account for a wallet to import').check()
  await field('Chain').selectOption('Polkadot')
  expect((await framesShown(bench, 'the account')).map(text)).toEqual([`substrate:${ALICE}:${GENESIS}`])
  const message = Buffer.from('<Bytes>log in</Bytes>')
  await show(
    numberedFrames(Buffer.concat([Buffer.of(0x53, 1, 3), alice.accountId, message, lib.toBytes(GENESIS)])),
  )
  expect(await summary()).toMatch(/Message\s+"?log in/)
  await sign.click()
  const [reply] = await framesShown(bench, 'the answer')
  expect(lib.sr25519.verify(message, `0x${text(reply)}`, alice.publicKey)).toBe(true)

  await click('Scan another request')
  await show(toVaultFrames(polkadot, requestOf(transfer(ALICE, 2), {}, polkadot, BOB)))
  expect(await alert()).toMatch(/none is loaded/)
  await upload('Open metadata', polkadotV15)
  expect(await summary()).toMatch(/2 DOT to.*The open account is not this signer/s)
  expect(await sign.count()).toBe(0)
})

it('signs a bulk request once each review has been seen', async () => {
  const requests = [1, 2, 3].map((dots) => requestOf(transfer(BOB, dots), { nonce: dots }))
  const bench = await scanning()
  const { page, field, click, show, sign, summary } = bench
  await show(bulkOf(requests))
  for (const dots of [1, 2, 3]) {
    expect(await summary()).toContain(`${dots} DOT to`)
    expect(await sign.isDisabled()).toBe(dots < 3)
    if (dots < 3) await click('Next transaction')
  }
  await sign.click()
  const frames = await framesShown(bench, 'the answer')
  const reply = Buffer.concat(frames.map((frame) => frame.subarray(8)))
  expect([frames.length, reply[0], reply[1]]).toEqual([2, 4, 3 << 2])
  for (const [i, request] of requests.entries())
    expect(
      lib.sr25519.verify(
        lib.signingBytes(polkadot, request),
        reply.subarray(3 + 65 * i, 67 + 65 * i),
        alice.publicKey,
      ),
    ).toBe(true)

  await click('Scan another request')
  await field('Chain').selectOption('Polkadot')
  await show(bulkOf([requests[0], requestOf(transfer(BOB, 1), { genesisHash: `0x${'12'.repeat(32)}` })]))
  expect(await summary()).toMatch(/Transaction 2 is refused, so none/)
  expect([await sign.count(), await page.locator('.qr').count()]).toEqual([0, 0])
})

it("refuses blind signing, and another chain's transaction", async () => {
  const { click, show, sign, alert } = await scanning()
  for (const [payload, reason] of [
    [Buffer.concat([Buffer.of(0x53, 1, 1), alice.accountId, Buffer.alloc(64)]), /Blind signing is refused/],
    [payloadOf(requestOf(transfer(BOB, 1), { genesisHash: KUSAMA })), /does not belong to the metadata/],
  ]) {
    await show(numberedFrames(payload))
    expect(await alert()).toMatch(reason)
    expect(await sign.count()).toBe(0)
    await click('Scan another request')
  }
})

describeCorpus("Vault's real pictures", () => {
  it('are read and named', async () => {
    const { click, pictures, alert } = await scanning({})
    const names = corpusFiles('devices').filter((name) => name.endsWith('.png'))
    expect(names.length).toBeGreaterThan(0)
    for (const name of names) {
      await pictures.setInputFiles({
        name,
        mimeType: 'image/png',
        buffer: Buffer.from(corpusBytes(`devices/${name}`)),
      })
      await expectSoon(alert).toMatch(
        new RegExp(`an update that adds the network "${name.split('-')[1]}`, 'i'),
      )
      await click('Scan another request')
    }
  })
})
