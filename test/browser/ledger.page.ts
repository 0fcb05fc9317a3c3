import { createRequire } from 'node:module'
import * as lib from 'subscale'
import { signWithLedger } from 'subscale/devices'
import { expect, it } from 'vitest'
import { reportReader, toReports } from '../../src/workbench/hid-framing'
import { metadataHash } from '../devices/support'
import { BOB, polkadot, requestOf, transfer } from '../review/support'
import { polkadotV15 } from '../support/fixtures'
import { ledgerKey, stubLedger } from '../support/ledger'
import { expectSoon } from './codes'
import { openWorkbench } from './support'

const ledgersFraming = createRequire(import.meta.url)('@ledgerhq/hw-transport-webhid/lib/hid-framing').default

it("frames messages of every length as Ledger's own transport does", () => {
  for (let length = 0; length < 300; length++) {
    const message = Uint8Array.from({ length }, (_, i) => i + length)
    const reports = ledgersFraming(0xbeef, 64).makeBlocks(Buffer.from(message))
    expect(toReports(0xbeef, message)).toEqual(reports)
    const read = reportReader(0xbeef)
    expect(read(toReports(1, message)[0])).toBeUndefined()
    expect(reports.map(read)).toEqual([...reports.slice(1).map(() => undefined), message])
  }
  expect(() => reportReader(1)(toReports(1, new Uint8Array(99))[1])).toThrow(/damaged/)
})

function mockHid() {
  const device = Object.assign(new EventTarget(), {
    vendorId: 0x2c97,
    collections: [{ usagePage: 0xffa0 }],
    opened: false,
    async open() {
      if (device.opened) throw new Error('The device is already open')
      device.opened = true
    },
    async close() {
      device.opened = false
    },
    async sendReport(id, report) {
      if (!device.opened || id !== 0) throw new Error('Failed to write the report')
      for (const reply of await window.toLedger([...report]))
        device.dispatchEvent(
          Object.assign(new Event('inputreport'), { data: new DataView(Uint8Array.from(reply).buffer) }),
        )
    },
  })
  let allowed = []
  const hid = Object.assign(new EventTarget(), {
    device,
    getDevices: async () => allowed,
    async requestDevice() {
      allowed = [{ vendorId: 0x2c97, collections: [{ usagePage: 0xf1d0 }] }, device]
      return allowed
    },
    unplug: () => hid.dispatchEvent(Object.assign(new Event('disconnect'), { device })),
  })
  Object.defineProperty(navigator, 'hid', { value: hid })
}

/** The stub behind Ledger's own framing. `owner.does` is 'approve', 'reject' or 'nothing'. */
async function withLedger() {
  const ledger = stubLedger()
  const owner = { does: 'approve', asked: 0 }
  let partial: unknown
  async function toLedger(numbers) {
    const report = Buffer.from(numbers)
    const framing = ledgersFraming(report.readUInt16BE(0), 64)
    partial = framing.reduceResponse(partial, report)
    const command = framing.getReducedResult(partial)
    if (!command) return []
    partial = undefined
    const reply = await ledger.exchange(command)
    const asks = command[2] === 2
    owner.asked += asks
    if (asks && owner.does === 'nothing') return []
    return framing
      .makeBlocks(asks && owner.does === 'reject' ? Buffer.of(0x69, 0x86) : reply)
      .map((each) => [...each])
  }
  const bench = await openWorkbench({
    builtIn: polkadotV15,
    async beforeLoad(page) {
      await page.exposeFunction('toLedger', toLedger)
      await page.addInitScript(mockHid)
    },
  })
  await bench.page.getByText('Change metadata').waitFor()
  await bench.tab('Sign')
  return { ...bench, ledger, owner }
}

const SEND = 'Send it to the Ledger'

it("takes a Ledger's address at a path, and has it sign there", async () => {
  const { page, field, click, ledger, shoot } = await withLedger()
  const path = "m/44'/354'/3'/0'/0'"
  const address = lib.formatAccount(ledgerKey(path).accountId, 0)
  await field('Chain').selectOption('Polkadot')
  await field('Take it from a Ledger').check()
  await field('Ledger path').fill(path)
  await click('Show the address on the Ledger')
  await expectSoon(() => field("Signer's address").inputValue()).toBe(address)
  expect(ledger.commands.splice(0)).toEqual([expect.stringMatching(/^0xf9010100/)])

  const request = requestOf(transfer(BOB, 2), { metadataHash, mortality: 'immortal' }, polkadot, address)
  await field('Call').fill(request.call)
  await field('Nonce').fill('0')
  await field('Lifetime').selectOption('Immortal')
  await field('Sign on a Ledger').check()
  await page.getByText(/only a request with a metadata hash/).waitFor()
  await field('Include the metadata hash').check()
  await click('Compute the metadata hash')
  await field('Sign on a Ledger').check()
  await shoot('ledger')
  await click(SEND)
  const direct = stubLedger()
  const signature = await signWithLedger(direct.exchange, polkadot, request, { path })
  expect(await field('Signed extrinsic').textContent()).toBe(
    lib.attachSignature(polkadot, request, signature).hex,
  )
  expect(ledger.commands).toEqual(direct.commands)
})

it('says what happened after a rejection or a pulled cable, and can try again', async () => {
  const { page, field, click, upload, alert, owner } = await withLedger()
  const request = requestOf(transfer(BOB, 2), { metadataHash }, polkadot, ledgerKey().accountId)
  await upload('Open a request file', JSON.stringify(request))
  await field('Sign on a Ledger').check()
  async function send(does) {
    Object.assign(owner, { does, asked: 0 })
    await click(SEND)
    await expectSoon(() => owner.asked).toBe(1)
  }
  await send('reject')
  expect(await alert()).toMatch(/rejected on the Ledger/)
  await send('nothing')
  await page.evaluate(() => navigator.hid.unplug())
  expect(await alert()).toMatch(/was disconnected/)
  await send('nothing')
  await click('Stop waiting')
  expect(await field('Signed extrinsic').count()).toBe(0)
  await send('approve')
  await field('Signed extrinsic').waitFor()
  expect(await page.evaluate(() => navigator.hid.device.opened)).toBe(false)
})

it('has a Ledger sign a message, and drops the signature when the text changes', async () => {
  const { field, click } = await withLedger()
  await field('Sign a message on a Ledger').check()
  await field('Message').fill('0x12 is text')
  await click('Send the message to the Ledger')
  const signature = field('Signature of the message')
  const { publicKey } = ledgerKey()
  expect(
    lib.ed25519.verify(Buffer.from('<Bytes>0x12 is text</Bytes>'), await signature.textContent(), publicKey),
  ).toBe(true)
  expect(await field('Signed by').textContent()).toBe(lib.formatAccount(publicKey, 0))
  await field('Message').fill('other')
  expect(await signature.count()).toBe(0)
})

it('explains a browser without WebHID', async () => {
  const { page, field, tab } = await openWorkbench({
    beforeLoad: (page) => page.addInitScript(() => delete Navigator.prototype.hid),
  })
  await tab('Sign')
  await field('Sign a message on a Ledger').check()
  expect(await page.getByText(/has no WebHID/).count()).toBe(1)
})
