import { createHash } from 'node:crypto'
import { encodeAddress, toHex } from 'subscale'
import { describe, expect, it } from 'vitest'
import { SUCCESS, startChain } from '../../examples/support/chain.js'
import { readPayout } from '../../src/cli/payout/payments'
import { readSheet } from '../../src/cli/payout/sheet'
import { ALICE as A, BOB as B, batch, CHARLIE as C, DOT, polkadot, transfer } from '../review/support'
import { commandIn } from '../support/cli'
import { corpusBytes, describeCorpus } from '../support/corpus'
import { ALICE } from '../support/fixtures'

const read = (file, rules = {}) =>
  readPayout(readSheet(Buffer.from(file)), {
    token: DOT,
    unit: 'tokens',
    accountLength: 32,
    check() {},
    ...rules,
  })
const faultsOf = (file, rules?) => read(file, rules).faults.map(({ line, message }) => `${line}: ${message}`)
const accountOf = (i) => createHash('sha256').update(String(i)).digest()

function paid(file, rules?) {
  const { payments, faults } = read(file, rules)
  expect(faults).toEqual([])
  return payments.map(({ address, amount }) => [address, amount])
}

describe('the same payments, however the file was saved', () => {
  const plain = `${A},1.5\n${B},1200\n`
  it.each(
    Object.entries({
      plain,
      semicolons: `${A};1,5\r\n${B};1200`,
      'tabs and CR': `${A}\t1.5\r${B}\t1200\r`,
      'a sep line': `sep=;\r\nAddress;Amount\r\n${A};1,5\r\n${B};1.200,00`,
      quotes: `"${A}" , "1,5" \n"${B}","1 200"`,
      BOM: `\ufeff${plain}`,
      'UTF-16': Buffer.from(`\ufeff${plain}`, 'utf16le'),
      'UTF-16 BE': Buffer.from(plain, 'utf16le').swap16(),
      'Windows-1252': Buffer.from(`Zoë;${A};1,5\nRené;${B};1\xa0200`, 'latin1'),
      'a title': `Payouts for March, 2025\n\nAddress,Amount\n${plain}`,
      'a title alone': `2025 payouts\n${plain}`,
      'empty rows and cells': `,,,\n${A},1.5,,\n\n  \n${B},1200,,\n,,,`,
      notes: `No,Name,Address,Amount,Note\n1,"Doe; J",${A},1.5,"a\nb"\n2,Total Design,${B},1200,5" disk`,
      'amounts first': `1.5 DOT,${A}\nDOT 1200,${B}`,
      spaces: ` ${A}\u200b ,\xa01.5\u202fdot\n\xa0${B}, 1200 `,
      totals: `${A},1.5\nSubtotal,1.5\n${B},1200\nSubtotal,1200\nTotal:,1201.5`,
    }),
  )('%s', (_, file) => {
    expect(paid(file)).toEqual([
      [A, 15_000_000_000n],
      [B, 12_000_000_000_000n],
    ])
  })
})

describe('amounts', () => {
  it.each([
    ['1,500', { mark: ',' }, 15_000_000_000n],
    ['1,500', { mark: '.' }, 15_000_000_000_000n],
    ['1.500', { mark: ',' }, 15_000_000_000_000n],
    ['0.125', {}, 1_250_000_000n],
    ["1'000.5", {}, 10_005_000_000_000n],
    ['100', { unit: 'smallest' }, 100n],
    ['2 DOT', { unit: undefined }, 20_000_000_000n],
    ['123456789012345000', { unit: 'smallest', exact: true }, 123456789012345000n],
    ['123456789012345678', { unit: 'smallest' }, 123456789012345678n],
  ])('reads %s with %o', (cell, rules, amount) => {
    expect(paid(`${A};${cell}`, rules)).toEqual([[A, amount]])
  })

  it.each([
    ['1,500', {}, /ambiguous/],
    ['1.500 DOT', {}, /ambiguous/],
    ['1,5', { mark: '.' }, /does not fit/],
    ['100', { unit: undefined }, /has no unit/],
    ['1.5', { unit: 'smallest' }, /has decimals/],
    ['1.23457E+11', { unit: 'smallest' }, /rounded/],
    ['123456789012345000', { unit: 'smallest' }, /15 significant/],
    ['5 KSM', {}, /not in the chain's token/],
    ['5;USDT', {}, /beside USDT/],
    ['-5', {}, /negative/],
    ['1 5', {}, /not a number/],
    ['0.00000000001', {}, /11 decimals/],
    ['5', { token: undefined }, /token is not known/],
  ])('refuses %s with %o', (cell, rules, cause) => {
    expect(faultsOf(`${A};${cell}`, rules)).toEqual([expect.stringMatching(cause)])
  })

  it.each([
    `${A},1,5`,
    `${A},1,500 DOT\n${B},2`,
    `1,5,${A}`,
    `Address,Amount\n${A},1,5\n${B},2,5`,
    `Address,Amount,\n${A},1,5\n${B},2,`,
    `Address,Amount,Note\n${A},1,5\n${B},2,x\n${C},3,y`,
  ])('refuses one that is cut at its comma: %j', (file) => {
    expect(faultsOf(file)[0]).toMatch(/lies in two cells/)
  })
})

describe('no row is dropped', () => {
  it.each([
    `${A.slice(0, -1)},1`,
    `${A.slice(0, 20)},`,
    'alice,1',
    ',1',
    '15oF…6Sp5,tbd',
    `${A};1`,
    'alice,1 DOT x',
  ])('a first row of %j is no header', (row) => {
    expect(faultsOf(`${row}\n${B},2\n${C},3`)[0]).toMatch(/^1: /)
    expect(faultsOf(`Address,Amount\n${row}\n${B},2\n${C},3`)[0]).toMatch(/^2: /)
  })

  it('a total is checked, and never paid', () => {
    expect(faultsOf(`${A},1\n${B},2\nTotal,4`)).toEqual([
      '3: The total is 4 DOT, but the payments add up to 3 DOT',
    ])
    expect(faultsOf(`Total,1\n${A},1\n${B},2`)[0]).toMatch(/^1: The total/)
    expect(faultsOf(`Ann,${A},1\nTotal,${B},1`)[0]).toMatch(/^2: .*has an address/)
    expect(faultsOf(`${A},1\n,1`)).toEqual(['2: There is no address'])
  })

  it.each([
    [`${A},1,"x\n${B},2,y"\n${C},3`, /line 1: .*takes in an address/],
    [`${A},1\n${B},2,"x\n${C},3`, /line 2: a quote/],
    [`${A};1;2\n${B};3;4`, /Columns 2, 3 .*--amount-column/],
    [`${A},${B},1`, /Columns 1, 2 .*--address-column/],
    [`Address,Amount (USD)\n${A},1`, /headed/],
    [`Address,Planck\n${A},1`, /does not fit --unit/],
    ['PK\x03\x04\0\0', /workbook/],
    ['Address,Amount\n', /No line holds an address/],
  ])('refuses %j as a whole', (file, cause) => {
    expect(() => read(file)).toThrow(cause)
  })

  it('takes the columns that the user names', () => {
    const file = `From,To,Hours,Pay\n${A},${B},8,3`
    expect(paid(file, { addressColumn: 'to', amountColumn: '4' })).toEqual([[B, 30_000_000_000n]])
  })
})

describe('the command', () => {
  const cli = commandIn()
  const callOnly = (file) => {
    cli.write('pay.csv', file)
    return 'tx payout pay.csv --chain polkadot --call-only'
  }

  it('prints the call alone', () => {
    const call = toHex(polkadot.calls.encode(batch(transfer(A, 1), transfer(B, 20))))
    expect(cli.ok(callOnly(`${A},1 DOT\n${B},20 DOT`))).toBe(call)
  })

  it('names every bad line at once, and writes nothing', () => {
    const file = `Title\r\n\r\n${A},1 DOT,"a\r\nb"\r\n${B}x,1 DOT\r\n${C},1\r\n${A},${'9'.repeat(40)} DOT`
    expect(cli.failing(`${callOnly(file)} --out call.hex`)).toMatch(
      /^line 5: .*\nline 6: .*\nline 7: .*\n.*3 bad lines/,
    )
    expect(cli.has('call.hex')).toBe(false)
  })

  it('warns by line', () => {
    const { stderr } = cli.run(
      callOnly(`${A},1 DOT\n${B},0.001 DOT\n${encodeAddress(accountOf(0), 2)},1 DOT\n${ALICE},1 DOT`),
    )
    expect(stderr).toMatch(/line 2: .*existential deposit of 1 DOT/)
    expect(stderr).toMatch(/line 3: .*Kusama's format/)
    expect(stderr).toMatch(/line 4: The recipient of line 1 is paid again/)
    expect(stderr).toMatch(/4 payments to 3 recipients, 3.001 DOT in all/)
  })

  it("keeps to the chain's limit on batched calls", () => {
    const limit = polkadot.constant('Utility', 'batched_calls_limit')
    expect(cli.failing(callOnly(`${A},1 DOT\n`.repeat(limit + 1)))).toMatch(`at most ${limit} calls`)
  })

  it('makes a payout of 200 lines that a real runtime executes', async () => {
    const chain = await startChain([ALICE])
    const recipients = Array.from({ length: 200 }, (_, i) => encodeAddress(accountOf(i), 42))
    cli.write('chain.scale', chain.metadata)
    cli.write('pay.csv', `Address;Amount\r\n${recipients.map((to, i) => `${to};1,${1001 + i}`).join('\r\n')}`)
    const common = '--metadata chain.scale --symbol ROC --decimals 12'
    const made = cli.run(
      `tx payout pay.csv ${common} --unit tokens --from ${ALICE} --genesis-hash ${chain.genesisHash} --nonce 0 --immortal --out request.json`,
    )
    expect(made.stderr).toMatch('200 payments to 200 recipients, 222.01 ROC in all')
    expect(await chain.apply(cli.ok(`tx sign request.json ${common} --uri //Alice --yes`))).toBe(SUCCESS)
    expect(recipients.map((to) => chain.read('System', 'Account', to).data.free)).toEqual(
      recipients.map((_, i) => BigInt(11001 + i) * 10n ** 8n),
    )
  }, 120_000)

  describeCorpus('on a chain of 20-byte accounts', () => {
    it('pays them, and checks their checksum', () => {
      const alith = '0xf24FF3a9CF04c71Dbc94D0b566f7A27B94566cac'
      const args = 'tx payout pay.csv --metadata moonbeam.scale --symbol GLMR --decimals 18 --call-only'
      cli.write('moonbeam.scale', corpusBytes('metadata/moonbeam-4001-v15.scale'))
      cli.write('pay.csv', `${alith},1 GLMR`)
      expect(cli.ok(args)).toBe(`0x1e02040a03${alith.slice(2).toLowerCase()}13000064a7b3b6e00d`)
      cli.write('pay.csv', `${alith.replace('FF', 'Ff')},1 GLMR\n${A},1 GLMR`)
      expect(cli.failing(args)).toMatch(/line 1: .*checksum.*\nline 2: .*40 hex digits/)
    })
  })
})
