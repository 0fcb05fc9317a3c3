import { expect, it } from 'vitest'
import { corpusBytes, describeCorpus } from '../support/corpus'
import { batchOf, DEV, FRENCH, LEDGER, peerPair, TRUST } from '../support/key-files'
import { openWorkbench } from './support'

async function accountView(options?) {
  const bench = await openWorkbench(options)
  if (options) await bench.page.getByText('Change metadata').waitFor()
  await bench.tab('Account')
  const enter = async (secret) => {
    await bench.field('Secret phrase, seed or URI').fill(secret)
    await bench.click('Open')
  }
  return { ...bench, enter, address: () => bench.field('Address').textContent() }
}

it("the page opens other wallets' secrets, and warns of odd ones", async () => {
  const { page, html, field, click, alert, enter, address } = await accountView()
  expect(html.length).toBeLessThan(500_000)
  await enter(FRENCH)
  expect(await alert()).toMatch(/only English.*command/)
  for (const [extra, warning] of [
    ["/m/44'/354'/0'/0'/0'", /Ledger/],
    ['//stash # validator', /comment/],
    ['//stash\u200b', /invisible/],
  ]) {
    await enter(DEV + extra)
    expect(await alert()).toMatch(warning)
    await click('Forget this key')
  }
  await enter(`"${DEV}//Alice"`)
  expect(await address()).toBe('15oF4uVJwmo4TdGW7VfQxNLavjCXviqxT9S1MgbjMNHr6Sp5')
  await click('Forget this key')
  await field('Wallet').selectOption('Ledger')
  await enter(DEV)
  expect(await address()).toBe(LEDGER)
  await page.getByText('The same phrase in other wallets').click()
  expect(await field('Trust Wallet').textContent()).toBe(TRUST)
})

it('the page opens an account of a batch export', async () => {
  const { field, click, upload, address } = await accountView()
  const [alice, bob] = [peerPair('//Alice'), peerPair('//Bob')]
  await upload('Choose a keystore', batchOf([alice.toJson(), bob.toJson('own')], 'outer'))
  await field('Account of the batch').selectOption(`${bob.address} (sr25519)`)
  await field('Password').fill('outer')
  await field("The account's own password").fill('own')
  await click('Unlock')
  await field('Network').selectOption('Substrate')
  expect(await address()).toBe(bob.address)
})

describeCorpus('a chain with 20-byte accounts', () => {
  it('gets the ethereum scheme in the page, and no SS58 address', async () => {
    const builtIn = corpusBytes('metadata/moonbeam-4001-v15.scale')
    const { field, click, alert, enter, address } = await accountView({ builtIn })
    await enter(DEV)
    expect(await address()).toBe('0xf24FF3a9CF04c71Dbc94D0b566f7A27B94566cac')
    await click('Forget this key')
    await field('Scheme').selectOption('sr25519')
    await enter(DEV)
    expect(await alert()).toMatch(/20-byte accounts/)
    expect(await field('Network').textContent()).not.toContain('This chain')
  })
})
