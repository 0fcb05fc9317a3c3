import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import * as lib from 'subscale'
import { expect, it } from 'vitest'
import { SUCCESS, startChain } from '../../examples/support/chain.js'
import { failed, recordsOf } from '../support/blocks'
import { corpusBytes, describeCorpus } from '../support/corpus'
import { ALICE, BOB, editedMetadata, GENESIS, polkadotV15 } from '../support/fixtures'
import { ROOT } from '../support/project'
import { readQrCode } from '../support/qr'
import { openWorkbench, SCREENS } from './support'

const polkadot = lib.loadRuntime(polkadotV15)

/** Reads the QR code from a picture of it, as a camera would. */
const scanQrCode = async (page) => (await readQrCode(await page.locator('svg.qr').screenshot()))?.text

it.each(SCREENS)(
  'a batch that is filled in and signed on a %s screen runs on a real runtime',
  async (screen, options) => {
    const chain = await startChain([ALICE])
    const { page, html, field, click, tab, upload, alert, open, shoot } = await openWorkbench(options)
    expect(Buffer.byteLength(html)).toBeLessThan(500_000)
    expect(/Content-Security-Policy" content="(.*?)"/.exec(html)[1]).toMatch(
      /^default-src 'none'; script-src 'sha256-[^' ]+' 'wasm-unsafe-eval'; worker-src blob:; style-src 'sha256-[^' ]+'; base-uri 'none'; form-action 'none'$/,
    )
    await upload('Choose a metadata file', '{"genesis":{}}', 'spec.json')
    expect(await alert()).toMatch(/spec.json: This is no raw chain spec/)
    await shoot(`${screen}-start`)
    await upload('Choose a metadata file', chain.metadata)

    await open('Utility.batch')
    await click('Add to calls')
    await field('calls 1').selectOption('Balances')
    await field('Balances').selectOption('transfer_keep_alive')
    await field('Id').fill(BOB.replace('F', 'G'))
    expect(await alert()).toMatch(/checksum/)
    expect(await field('Id').getAttribute('aria-invalid')).toBe('true')
    await shoot(`${screen}-form-error`)
    await field('Id').fill(BOB)
    await field('value').fill('1000000000000')
    expect(await field('Call bytes').textContent()).toMatch(/^0x2800040a03008eaf.*070010a5d4e8$/)
    await click('Sign this call')

    await click('Open an account')
    await field('Secret phrase, seed or URI').fill('//Alice')
    expect(await field('Secret phrase, seed or URI').getAttribute('type')).toBe('password')
    await shoot(`${screen}-account-open`)
    await page.keyboard.press('Enter')
    await field('Network').selectOption('Substrate')
    expect(await field('Address').textContent()).toBe(ALICE)

    await tab('Sign')
    await field('Lifetime').selectOption('Mortal')
    const inputs = {
      'Genesis hash': chain.genesisHash,
      Nonce: '0',
      'Recent block number': '0',
      'Recent block hash': chain.genesisHash,
      'Period in blocks': '64',
    }
    for (const [label, text] of Object.entries(inputs)) await field(label).fill(text)
    expect(await page.locator('section', { hasText: 'Review' }).innerText()).toMatch(
      /Balances.transfer_keep_alive.*1000000000000.*blocks 1 to 63/s,
    )
    await page.getByRole('main').getByRole('button', { name: 'Sign', exact: true }).click()
    const hex = await field('Signed extrinsic').textContent()
    await shoot(`${screen}-signed`)
    expect(await chain.apply(hex)).toBe(SUCCESS)
    expect(chain.read('System', 'Account', BOB).data.free).toBe(10n ** 12n)

    expect(await scanQrCode(page)).toBe(hex)
    const [download] = await Promise.all([page.waitForEvent('download'), click('Save as a file')])
    expect(readFileSync(await download.path(), 'utf8')).toBe(`${hex}\n`)
    await field('Nonce').fill('1')
    expect(await field('Signed extrinsic').count()).toBe(0)

    await tab('Decode')
    await field('What it is').selectOption('Events')
    await field('Hex').fill(chain.storage.get(chain.runtime.storage('System', 'Events').key()))
    await page.getByRole('button', { name: /Balances.Transfer/ }).waitFor()
  },
)

it('names a module error among events', async () => {
  const { page, field, tab } = await openWorkbench({ builtIn: polkadotV15 })
  const event = failed({ type: 'Module', value: { index: 5, error: '0x02000000' } })
  await tab('Decode')
  await field('What it is').selectOption('Events')
  await field('Hex').fill(lib.toHex(polkadot.events.encode(recordsOf(0, event))))
  expect(await page.locator('.decoded .tree').innerText()).toMatch(
    /Module\s*\(Balances.InsufficientBalance\)/,
  )
})

it.each(SCREENS)('browses and decodes on a %s screen', async (screen, options) => {
  const { page, field, click, tab, alert, open, shoot } = await openWorkbench({
    builtIn: polkadotV15,
    ...options,
  })
  await click('Balances')
  await shoot(`${screen}-pallet`)
  await page.getByRole('button', { name: /^ExistentialDeposit The minimum/ }).click()
  expect(await page.locator('article').innerText()).toMatch(/10000000000/)
  if (screen === 'narrow') await click('‹ All pallets')
  await open('System.Account', 'storage')
  await field('key 1').fill(BOB)
  expect(await field('Storage key').textContent()).toBe(polkadot.storage('System', 'Account').key(BOB))
  await page.locator('summary', { hasText: 'value' }).press('Enter')
  await page.locator('summary', { hasText: /^data/ }).click()
  await page.getByText('reserved', { exact: true }).waitFor()
  await shoot(`${screen}-storage`)
  if (screen === 'narrow') await click('‹ Results')
  await open('Balances.transfer_keep_alive')
  await field('Id').fill(lib.formatAccount(BOB, 0))
  await field('Chain').selectOption('Polkadot')
  await field('value').fill('1 DOT')
  if (screen === 'wide') await field('Search').fill('transfer')
  await shoot(`${screen}-call`)

  const call = await field('Call bytes').textContent()
  const { hex } = await lib.signExtrinsic(polkadot, call, lib.sr25519.fromUri('//Alice'), {
    genesisHash: GENESIS,
    nonce: 0,
    mortality: 'immortal',
  })
  await tab('Decode')
  await field('Hex').fill(call.slice(0, -2))
  expect(await alert()).toMatch(/Expected 5 bytes.*value/)
  await field('What it is').selectOption('Extrinsic')
  await field('Hex').fill(hex.slice(2))
  await page.getByRole('button', { name: /^value/ }).hover()
  expect(await page.locator('mark').textContent()).toBe('07 00 e4 0b 54 02')
  await page.getByRole('button', { name: /^dest/ }).focus()
  await expect.poll(() => page.locator('mark').textContent()).toMatch(/^00 8e af .* 48$/)
  await shoot(`${screen}-decode`)

  await tab('Account')
  await click('Make a new phrase')
  expect(await page.locator('.phrase').textContent()).not.toMatch(/[a-z]/)
  await shoot(`${screen}-account`)
  await field('Show the phrase').check()
  const pair = lib.sr25519.fromUri(await page.locator('.phrase').textContent())
  expect(await field('Address').textContent()).toBe(lib.formatAccount(pair.accountId, 0))
})

it('signs a request file with a keystore, after a dropped file', async () => {
  const { page, field, click, tab, upload, alert } = await openWorkbench()
  await page.getByText('Drop a metadata file here').waitFor()
  await page.evaluate((hex) => {
    const dataTransfer = new DataTransfer()
    dataTransfer.items.add(new File([hex], 'polkadot.hex'))
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }))
  }, polkadotV15)
  await page.getByLabel('Search').waitFor()
  await tab('Account')
  await upload('Choose a keystore', readFileSync(join(ROOT, 'test/samples/keystore-3.json')))
  await field('Password').fill('guess')
  await click('Unlock')
  expect(await alert()).toMatch(/Wrong password/)
  await field('Password').fill('sample')
  await click('Unlock')
  await field('Address').waitFor()

  await tab('Sign')
  const requestFor = (signer) =>
    lib.prepareExtrinsic(polkadot, '0x0000086869', signer, {
      genesisHash: GENESIS,
      nonce: 1,
      mortality: 'immortal',
    })
  for (const [request, problem] of [
    [{ ...requestFor(ALICE), specVersion: 1 }, /specVersion 1/],
    [requestFor(BOB), /not this signer/],
  ]) {
    await upload('Open a request file', JSON.stringify(request))
    await expect.poll(alert).toMatch(problem)
  }
  await upload('Open a request file', Buffer.from(`\ufeff${JSON.stringify(requestFor(ALICE))}`, 'utf16le'))
  await page.getByRole('main').getByRole('button', { name: 'Sign', exact: true }).click()
  expect(
    lib.verifyExtrinsic(polkadot, await field('Signed extrinsic').textContent(), { genesisHash: GENESIS }),
  ).toBe(true)
})

it('renders the form of every Polkadot call, with a label on each input and no choice made', async () => {
  const { page } = await openWorkbench({ builtIn: polkadotV15 })
  await page.getByLabel('Search').waitFor()
  const calls = lib
    .describeRuntime(polkadot)
    .pallets.flatMap((pallet) => pallet.calls.map(({ name }) => [pallet.name, name]))
  const rendered = await page.evaluate(async (list) => {
    const settle = () => new Promise((resolve) => setTimeout(resolve))
    const press = async (selector, matches) => {
      for (const element of [...document.querySelectorAll(selector)]
        .filter((each) => matches(each.textContent))
        .slice(0, 1))
        element.click()
      await settle()
    }
    const good = []
    const isLabelled = (input) => [...input.labels].some((label) => label.textContent.trim())
    const isOpen = (select) => select.value === '' || select.value === 'Id'
    for (const [pallet, name] of list) {
      await press('.browse nav button', (text) => text === pallet)
      await press('article .key', (text) => text === name)
      await press('article button', (text) => text.startsWith('Add to'))
      await press('article .check', (text) => text.startsWith('Include'))
      const article = document.querySelector('article')
      const selects = () => [...article.querySelectorAll('select:not(.picker *)')]
      const wasOpen = selects().every(isOpen)
      // Variants bring inputs of their own, and each call tries other ones.
      for (let depth = 0; depth < 4; depth++)
        for (const select of selects().filter(({ value, length }) => value === '' && length > 1)) {
          select.selectedIndex = 1 + (good.length % (select.length - 1))
          select.dispatchEvent(new Event('change'))
          await Promise.resolve()
        }
      if (
        wasOpen &&
        [...article.querySelectorAll('input, select, textarea')].every(isLabelled) &&
        article.textContent.includes(`${pallet}.${name} call`) &&
        article.querySelector('output, [role=status]') &&
        !article.querySelector('[role=alert]')
      )
        good.push([pallet, name])
    }
    return good
  }, calls)
  expect(rendered).toEqual(calls)
})

it('keeps chain text as text', async () => {
  const nasty = '</script><img src=x onerror=alert(1)>\u202e'
  const builtIn = editedMetadata(polkadotV15, ({ pallets: [system] }) =>
    Object.assign(system.constants[0], { name: nasty, docs: [nasty] }),
  )
  const { page, field } = await openWorkbench({ builtIn })
  await field('Search').fill('onerror')
  await page.getByRole('button', { name: /onerror/ }).click()
  expect(await page.locator('article').innerText()).toContain(
    '</script><img src=x onerror=alert(1)>\\u{202e}',
  )
  expect(await page.locator('img').count()).toBe(0)
})

describeCorpus('the largest corpus file', () => {
  it('fits in the page, opens and is searched', async () => {
    const { page, html, field } = await openWorkbench({
      builtIn: corpusBytes('metadata/statemine-2003000-v16.scale'),
    })
    expect(Buffer.byteLength(html.replace(/(?<=id="metadata">)[^<]+/, ''))).toBeLessThan(500_000)
    await field('Search').fill('assets transfer')
    await page
      .getByRole('button', { name: /ForeignAssets/ })
      .first()
      .waitFor()
  })
})
