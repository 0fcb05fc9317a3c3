import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { marked } from 'marked'
import { describeRuntime, generateReference, generateTypes, loadRuntime, trimMetadata } from 'subscale'
import * as s from 'subscale/scale'
import ts from 'typescript'
import { describe, expect, it } from 'vitest'
import { commandIn } from '../support/cli'
import { corpusBytes, corpusFiles, describeCorpus } from '../support/corpus'
import { def, editedMetadata, polkadotV15 } from '../support/fixtures'
import { ROOT, userFolder } from '../support/project'

const polkadot = loadRuntime(polkadotV15)

/** The compiler's complaints about these files, under `strict`. */
function typeErrors(files) {
  const folder = userFolder({ ...files, 'package.json': '{"type":"module"}' })
  const options = {
    strict: true,
    noEmit: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types: [],
    lib: ['lib.es2022.d.ts'],
  }
  const program = ts.createProgram(
    Object.keys(files).map((name) => join(folder, name)),
    options,
  )
  return ts
    .getPreEmitDiagnostics(program)
    .slice(0, 10)
    .map(
      ({ file, start, messageText }) =>
        `${file?.text.slice(start, start + 80)}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
    )
}

describe('declarations', () => {
  it('check names, arguments and results', () => {
    const program = `
      import { decodeExtrinsic, loadRuntime, prepareExtrinsic, signExtrinsic, sr25519, toJson, verifyExtrinsic } from 'subscale'
      import * as s from 'subscale/scale'
      import type { PalletBalancesAccountData, Polkadot } from './polkadot.js'
      const runtime = loadRuntime<Polkadot>('0x')
      const transfer = runtime.call('Balances', 'transfer_keep_alive')
      transfer.encode(transfer.decode(transfer.encode({ dest: '', value: 1 })))
      runtime.call('Staking', 'chill').encode({})
      const data: PalletBalancesAccountData = runtime.storage('System', 'Account').decode(null).data
      const deposit: bigint = runtime.constant('Balances', 'ExistentialDeposit')
      const nonce: number = runtime.api('AccountNonceApi', 'account_nonce').result.decode('0x')
      const [era, stash]: [number, string] = runtime.storage('Staking', 'ErasStakersOverview').decodeKey('0x')
      runtime.storage('Staking', 'ErasStakersOverview').prefix(era)
      for (const { event } of runtime.events.decode('0x'))
        if (event.type === 'Balances' && event.value.type === 'Transfer') event.value.value.amount satisfies bigint
      const { call } = decodeExtrinsic(runtime, '0x')
      toJson(runtime.calls, call)
      signExtrinsic(runtime, { type: 'Utility', value: { type: 'batch', value: { calls: [call] } } }, sr25519.fromUri(''), {})
      verifyExtrinsic(runtime, '0x', {})
      loadRuntime('0x').call('Any', 'thing').encode({ goes: loadRuntime('0x').constant('A', 'B').at.all })
      const order = s.struct({ amount: s.compact(s.u64), note: s.option(s.str), side: s.enumeration({ Buy: null, Sell: { index: 7, value: s.u8 } }) })
      order.decode(order.encode({ amount: 1, side: { type: 'Buy' } })) satisfies { amount: bigint; note: string | undefined; side: { type: 'Buy' } | { type: 'Sell'; value: number } }
      s.option(s.option(s.u8)).decode('0x') satisfies { type: 'None' } | { type: 'Some'; value: number | undefined }
      ${[
        "runtime.call('Balance', 'transfer_keep_alive')",
        "runtime.call('Balances', 'transfer')",
        "transfer.encode({ dst: '', value: 1 })",
        "transfer.encode({ dest: '', value: '1' })",
        "runtime.storage('System', 'Account').key()",
        "runtime.storage('System', 'Account').key(1)",
        "runtime.storage('Staking', 'Bonded').decode(null).length",
        "runtime.constant('Balances', 'ExistentialDeposit') satisfies number",
        "runtime.api('AccountNonceApi', 'nonce')",
        "runtime.events.decode('0x')[0].event.type === 'Balance'",
        "prepareExtrinsic(runtime, { type: 'System', value: { type: 'remak' } }, '', {})",
        "order.encode({ amount: 1, side: { type: 'Sell' } })",
      ]
        .map((line) => `// @ts-expect-error\n;${line}`)
        .join('\n')}`
    const [, example] = /^```ts\n(.*?)^```/ms.exec(readFileSync(join(ROOT, 'docs/generators.md'), 'utf8'))
    expect(
      typeErrors({ 'polkadot.d.ts': commandIn().ok('types'), 'main.ts': program, 'example.ts': example }),
    ).toEqual([])
  })

  it('tell a stored Option from a plain one of the same type', () => {
    const metadata = editedMetadata(trimMetadata(polkadot, []), ({ pallets: [system] }, addType) => {
      const type = addType(def.variant(['None'], ['Some', addType(def.primitive('u8'))]), ['Option'])
      system.storage.entries.push({
        name: 'Maybe',
        modifier: { type: 'Optional' },
        type: { type: 'Plain', value: type },
        default: '0x00',
        docs: [],
      })
      system.constants.push({ name: 'Plain', type, value: '0x00', docs: [] })
    })
    const text = generateTypes(loadRuntime(metadata))
    expect(text).toMatch(/Maybe: {[^}]*value: { type: "None" } \| { type: "Some"; value: number }/)
    expect(text).toContain('Plain: number | undefined')
  })

  it('keep their names when type ids move', () => {
    const names = (runtime) => generateTypes(runtime).match(/(?<=^export type )\w+/gm)
    const renumbered = loadRuntime(trimMetadata(polkadot, ['Balances', 'XcmPallet']))
    expect(names(renumbered)).toEqual(
      expect.arrayContaining(['PalletBalancesAccountData', 'StagingXcmV4Instruction']),
    )
    const whole = names(polkadot)
    expect(new Set(whole).size).toBe(whole.length)
    expect(names(renumbered).filter((name) => !whole.includes(name))).toEqual([])
  })
})

it('the reference has calls, storage, events, errors and constants', () => {
  const page = commandIn().ok('docs --pallet balances')
  for (const part of [
    '#### transfer_keep_alive\n\nIndex 3.',
    '| value | Compact&lt;u128&gt; |',
    '#### TotalIssuance',
    '#### Transfer',
    '#### InsufficientBalance',
    '"10000000000"',
  ])
    expect(page).toContain(part)
  expect(generateReference(polkadot).match(/^## (?!Runtime API)/gm)).toHaveLength(
    describeRuntime(polkadot).pallets.length,
  )
})

describe('hostile names and docs', () => {
  const nasty = `*/ export const pwned = 1 /* "'\` | <script>alert(1)</script> [a](javascript:b) ![c](d) \\ \u2028\u001b`
  const docs = [
    nasty,
    `\n# ${nasty}\n\`\`\`\n<img src=x>`,
    '``<img src=x>`',
    '`a`<img src=x>`b`',
    '===',
    '@ts-ignore',
  ]
  const runtime = loadRuntime(
    editedMetadata(trimMetadata(polkadot, ['Balances']), ({ pallets, types }, addType) => {
      const balances = pallets[1]
      const loop = addType(def.sequence(types.length))
      const odd = ['Hex', 'Polkadot', 'class', '1', nasty, nasty].map((name, i) =>
        addType(def.composite([`__proto__`, i], [nasty, loop]), [name]),
      )
      Object.assign(types[balances.calls.type].def.value[0], {
        name: nasty,
        docs,
        fields: [...odd, 1e6].map((type, i) => ({ name: nasty + i, type, docs })),
      })
      balances.constants.push({
        name: nasty,
        type: addType(def.primitive('str')),
        value: s.str.encode(`\n\`\`\`\n${nasty}`),
        docs,
      })
      Object.assign(balances, { name: nasty, docs })
    }),
  )

  it('give declarations of types alone', () => {
    const text = generateTypes(runtime)
    expect(typeErrors({ 'chain.d.ts': text })).toEqual([])
    expect(
      ts
        .createSourceFile('chain.d.ts', text, ts.ScriptTarget.Latest)
        .statements.every(ts.isTypeAliasDeclaration),
    ).toBe(true)
    expect(text).not.toMatch(/<script|[^\P{Cc}\n]|\u2028/u)
  })

  it('give Markdown whose structure is ours alone', () => {
    const html = marked.parse(generateReference(runtime))
    expect(html).not.toMatch(/<script|<img|href="(?!#)/)
    expect([html.match(/<h1/g).length, html.match(/<h2/g).length]).toEqual([1, 2])
    expect(html).toContain('| &lt;script&gt;alert(1)&lt;/script&gt; [a](javascript:b)')
  })
})

describeCorpus('corpus declarations', () => {
  it('compile under strict, for every chain', () => {
    const files = corpusFiles('metadata').map((name) => [
      `${name}.d.ts`,
      generateTypes(loadRuntime(corpusBytes(`metadata/${name}`))),
    ])
    expect(typeErrors(Object.fromEntries(files))).toEqual([])
  })
})
