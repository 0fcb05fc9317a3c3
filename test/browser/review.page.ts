import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Keyring } from '@polkadot/keyring'
import * as lib from 'subscale'
import { describe, expect, it } from 'vitest'
import { ALICE, BOB, batch, DANGEROUS, polkadot, requestOf, transfer, transferAll } from '../review/support'
import { commandIn } from '../support/cli'
import { BLOCK_HASH, callOf, GENESIS, polkadotV15 } from '../support/fixtures'
import { peerPair } from '../support/key-files'
import { openWorkbench, SCREENS, textBeside } from './support'

const UNKNOWN = `0x${'12'.repeat(32)}`

async function withAlice(options?) {
  const bench = await openWorkbench({ builtIn: polkadotV15, ...options })
  const { page, field, tab, click } = bench
  await page.getByText('Change metadata').waitFor()
  await tab('Account')
  await field('Secret phrase, seed or URI').fill('//Alice')
  await click('Open')
  return {
    ...bench,
    sign: page.getByRole('main').getByRole('button', { name: 'Sign', exact: true }),
    summary: () => page.locator('.last-screen').innerText(),
    async review(request) {
      await tab('Sign')
      const { cwd } = commandIn({ 'request.json': JSON.stringify(request) })
      await page.getByLabel('Open a request file').setInputFiles(join(cwd, 'request.json'))
    },
  }
}

async function saved({ page, click }, button) {
  const [download] = await Promise.all([page.waitForEvent('download'), click(button)])
  return readFileSync(await download.path(), 'utf8')
}

describe.each(SCREENS)('on a %s screen', (screen, options) => {
  it.each(Object.entries(DANGEROUS))(
    '%s is caught beside the Sign button',
    async (name, { request, says }) => {
      const { page, field, sign, review } = await withAlice(options)
      await review(request)
      const text = await textBeside(sign)
      expect(text).toMatch(says)
      expect(text).toMatch(/^Chain\n.*Signer.*Lifetime/s)
      const isRefused = name === 'the wrong network'
      expect(await sign.isDisabled()).toBe(isRefused)
      expect(await field('Attach a signature made elsewhere').count()).toBe(isRefused ? 0 : 1)
      expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBe(0)
      if (process.env.SCREENSHOTS)
        await page.screenshot({
          path: join(process.env.SCREENSHOTS, `${screen}-${name.replace(/\W/g, '-')}.png`),
        })
    },
  )
})

it('shows a huge call a part at a time, and signs all of it', async () => {
  const { page, click, sign, review } = await withAlice()
  await review(requestOf(batch(...new Array(5000).fill(transfer(BOB, 1)), transferAll)))
  expect(await textBeside(sign)).toMatch(/at least 5000 DOT.*transfer_all \(at \[5000\]\)/s)
  expect(await page.locator('.review .line').count()).toBe(500)
  await click('Last lines')
  expect(await page.locator('.review .tree').innerText()).toMatch(/\[5000\]\s+Balances.transfer_all/)

  const request = requestOf(callOf('System', 'remark', { remark: new Uint8Array(5_000_000).fill(255) }))
  await review(request)
  await page.getByText('Characters 1 to 2000 of 10000002').waitFor()
  await sign.click()
  const hex = (await saved({ page, click }, 'Save as a file')).trim()
  expect(lib.verifyExtrinsic(polkadot, hex, { genesisHash: GENESIS, blockHash: BLOCK_HASH })).toBe(true)
}, 60_000)

it('refuses a request for another chain than the chosen one, and takes the token of an unknown one', async () => {
  const { field, sign, review, summary, alert } = await withAlice()
  await review(requestOf(transfer(BOB, 1), { genesisHash: UNKNOWN }))
  expect(await summary()).toMatch(/10 000 000 000 of the smallest unit.*Unknown chain/s)
  await field('Chain').selectOption('Polkadot')
  expect(await alert()).toMatch(/the chain named here is Polkadot/)
  expect(await sign.isDisabled()).toBe(true)
  await field('Chain').selectOption('Another chain')
  await field('Genesis hash').fill(UNKNOWN)
  await field('Token symbol').fill('ABC')
  expect(await alert()).toMatch(/needs its symbol, and its decimals/)
  await field('Token decimals').fill('8')
  expect(await summary()).toMatch(/100 ABC to 1 recipient/)
})

it('takes tokens in a nested call and the tip, and saves a request that the command signs', async () => {
  const bench = await openWorkbench({ builtIn: polkadotV15 })
  const { page, field, click, open, alert } = bench
  await open('Utility.batch_all')
  expect(await field('Chain').inputValue()).toBe('')
  await click('Add to calls')
  await field('calls 1').selectOption('Balances')
  await field('Balances').selectOption('transfer_keep_alive')
  await field('Id').fill(lib.formatAccount(BOB, 2))
  expect(await page.locator('.warning').textContent()).toMatch(/Kusama's format/)
  await field('Id').fill(BOB)
  expect(await page.locator('.warning').count()).toBe(0)
  await field('value').fill('2.5 DOT')
  expect(await alert()).toMatch(/token is not known/)
  await field('Chain').selectOption('Polkadot')
  for (const [text, cause] of [
    ['2.5', /has no unit/],
    ['2.5 KSM', /not in the chain's token/],
    ['1,500 DOT', /has a comma/],
    ['1 500 DOT', /separators/],
    ['0.00000000001 DOT', /11 decimals/],
    ['0x10', /whole number/],
  ]) {
    await field('value').clear()
    await field('value').pressSequentially(text)
    expect(await alert()).toMatch(cause)
    expect(await field('Call bytes').count()).toBe(0)
  }
  await field('value').fill('25')
  await page.getByText('0.0000000025 DOT = 25 of').waitFor()
  await field('value').fill('2 DOT')
  await click('Sign this call')
  await field("Signer's address").fill(ALICE)
  await field('Nonce').fill('0')
  expect(await field('Lifetime').inputValue()).toBe('')
  await field('Lifetime').selectOption('Immortal')
  await field('Include a tip').check()
  await field('a tip').fill('0.01 DOT')
  const text = await saved(bench, 'Save the request')
  expect(JSON.parse(text)).toEqual(
    requestOf(batch(transfer(BOB, 2)), { mortality: 'immortal', tip: 10n ** 8n }),
  )
  const cli = commandIn({ 'request.json': text, 'secret.txt': '//Alice' })
  const hex = cli.ok('tx sign request.json --secret-file secret.txt --yes').match(/0x[\da-f]{200,}/)[0]
  expect(lib.verifyExtrinsic(polkadot, hex, { genesisHash: GENESIS })).toBe(true)
})

it('builds no vote and no boolean that was not chosen, and gives an index no unit', async () => {
  const { page, field, open, alert } = await openWorkbench({ builtIn: polkadotV15 })
  await open('Balances.transfer_all')
  await field('Chain').selectOption('Polkadot')
  await field('Id').fill(BOB)
  expect(await page.getByRole('status').first().textContent()).toMatch(/keep_alive/)
  await field('keep_alive').selectOption('false')
  expect(await field('Call bytes').textContent()).toMatch(/^0x0504.*4800$/)
  expect(await page.locator('.card + .docs, .guard + .docs').count()).toBe(1)

  await open('ConvictionVoting.vote')
  await field('poll_index').fill('1DOT')
  expect(await alert()).toMatch(/not known to be in the chain's own token/)
  await field('poll_index').fill('1')
  await field('vote').selectOption('Standard')
  await field('balance').fill('1 DOT')
  for (const [select, option] of [
    [field('vote').last(), 'Nay'],
    [field('conviction'), '0'],
  ]) {
    expect([await select.inputValue(), await field('Call bytes').count()]).toEqual(['', 0])
    await select.selectOption(option)
  }
  expect(await field('Call bytes').textContent()).toBe(`0x140004000000e40b5402${'00'.repeat(11)}`)
})

it('saves a keystore that polkadot-js opens', async () => {
  const bench = await withAlice()
  const { page, field, click } = bench
  await page.getByText('Save as a keystore').click()
  await field('New password').fill('correct horse')
  await field('New password again').fill('correct house')
  await click('Save the keystore')
  expect(await page.getByRole('alert').last().textContent()).toMatch(/passwords differ/)
  await field('New password again').fill('correct horse')
  const pair = new Keyring().addFromJson(JSON.parse(await saved(bench, 'Save the keystore')))
  pair.unlock('correct horse')
  const { publicKey } = peerPair('//Alice')
  expect(pair.verify('hi', pair.sign('hi'), publicKey)).toBe(true)
})
