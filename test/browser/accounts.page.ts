import { expect, it } from 'vitest'
import { corpusBytes, describeCorpus } from '../support/corpus'
import { openWorkbench } from './support'

describeCorpus('the page on a chain with 20-byte accounts', () => {
  const open = async (uri, scheme?) => {
    const bench = await openWorkbench({ builtIn: corpusBytes('metadata/moonbeam-4001-v15.scale') })
    await bench.tab('Account')
    if (scheme) await bench.field('Scheme').selectOption(scheme)
    await bench.field('Secret phrase, seed or URI').fill(uri)
    await bench.page.keyboard.press('Enter')
    return bench.field
  }

  it('opens an ethereum key unasked', async () => {
    const field = await open("/m/44'/60'/0'/0/0")
    expect(await field('Address').textContent()).toBe('0xf24FF3a9CF04c71Dbc94D0b566f7A27B94566cac')
  })

  it("offers no SS58 address as the chain's", async () => {
    const field = await open('//Alice', 'sr25519')
    expect(await field('Network').textContent()).toBe('PolkadotKusamaSubstrateAnother')
  })
})
