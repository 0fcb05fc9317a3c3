import { expect, it } from 'vitest'
import { GENESIS, polkadotV15 } from '../support/fixtures'
import { openWorkbench } from './support'

const reply = (result) => JSON.stringify({ jsonrpc: '2.0', id: 1, result })

it('the page takes what nodes and other tools hand over', async () => {
  const { page, field, click, tab, upload, alert, open } = await openWorkbench()
  await upload('Choose a metadata file', JSON.stringify({ metadata: polkadotV15 }))
  await open('Utility.batch')
  await click('Add to calls')
  await field('Paste calls 1 as hex').check()
  await field('calls 1').fill('0x00000868')
  expect(await alert()).toMatch(/Expected 2 bytes/)
  await field('calls 1').fill('https://polkadot.js.org/apps/#/extrinsics/decode/0x0000086869')
  expect(await field('Call bytes').textContent()).toBe('0x1a00040000086869')
  await click('Sign this call')
  await click('Open an account')
  await field('Secret phrase, seed or URI').fill('//Alice')
  await page.keyboard.press('Enter')

  await tab('Sign')
  await field('Lifetime').selectOption('Mortal')
  const inputs = {
    'Genesis hash': reply(GENESIS),
    Nonce: reply(5),
    'Recent block number': reply({ number: '0x10' }),
    'Recent block hash': GENESIS.slice(2),
    'Period in blocks': '64',
  }
  for (const [label, text] of Object.entries(inputs)) await field(label).fill(text)
  expect(await page.getByRole('main').innerText()).toMatch(/locks 17 to 79/)

  await tab('Decode')
  await field('Hex').fill(reply('0x18040000086869'))
  await page.getByText(/extrinsic, not a call/).waitFor()
  await field('Hex').fill('<html><title>502 Bad Gateway</title></html>')
  await page.getByText(/looks like an HTML page/).waitFor()
})
