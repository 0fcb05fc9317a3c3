import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { describe, expect, it } from 'vitest'
import { assetHubV15 } from '../support/fixtures'
import { ROOT } from '../support/project'
import { blocksOf, packedProject, tool } from './support'

const refused = (...lines) => lines.map((line) => `// @ts-expect-error\n;${line}`).join('\n')

const earlier = `
  import { type ChainTypes, type Codec, decodeExtrinsic, type Extrinsic, loadRuntime, type Runtime, type Signer, sr25519, toBytes } from 'subscale'
  import { blake2b256 } from 'subscale/hash'
  import * as s from 'subscale/scale'
  import type { Polkadot } from './polkadot.js'
  declare const any: Uint8Array
  const runtime = loadRuntime('0x')
  interface Indexed extends Extrinsic { index: number }
  const indexed: Indexed = { ...decodeExtrinsic(runtime, any), index: 1 }
  indexed.extensions?.Whatever.at.all
  let bytes = toBytes('0x'), encoded = s.u8.encode(1), decoded = s.bytes.decode(any), hash = blake2b256(any), key = sr25519.fromUri('').publicKey
  bytes = encoded = decoded = hash = key = any
  const signer: Signer = { scheme: 'ed25519', publicKey: any, accountId: any, sign: (message: Uint8Array) => message }
  const own: Codec<Uint8Array> = { ...s.bytes, encode: (value: Uint8Array): Uint8Array => value }
  const callOf = <C extends ChainTypes>(on: Runtime<C>): Extrinsic<C['call']['value']> => decodeExtrinsic(on, any)
  const typed = decodeExtrinsic(loadRuntime<Polkadot>(any), any)
  typed.address.value, typed.extensions?.Whatever, typed satisfies Extrinsic
  const loose: Runtime = loadRuntime<Polkadot>(any)
  const pick = <C extends ChainTypes>(on: Runtime<C>) => on.call('A' as never, 'b' as never).encode({} as never)
  let codec = runtime.call('A', 'b')
  codec = runtime.calls
  // Declarations that an earlier release generated.
  const older = decodeExtrinsic(loadRuntime<Omit<Polkadot, 'extrinsic'>>(any), any)
  if (older.kind === 'signed') older.address.at.all
  declare const plain: Extrinsic
  let untyped = decodeExtrinsic(runtime, any), former = older
  untyped = former = plain
  ${refused("bytes = 'text'", 'bytes.nothing')}`

const current = `
  import { type AnyRuntime, decodeBlock, decodeExtrinsic, type DecodedExtrinsic, encodeExtrinsic, loadRuntime, nestedCalls, signMessage, sr25519, toBytes } from 'subscale'
  import { blake2b256 } from 'subscale/hash'
  import * as s from 'subscale/scale'
  import type { Polkadot } from './polkadot.js'
  const runtime = loadRuntime<Polkadot>('0x')
  const pair = sr25519.fromUri('')
  const extrinsic: DecodedExtrinsic<Polkadot> = decodeExtrinsic(runtime, '0x')
  const { remark } = runtime.call('System', 'remark').decode('0x')
  new Blob([remark, toBytes('0x').subarray(1), s.bytes.decode('0x'), blake2b256('0x'), pair.publicKey, pair.sign('0x')])
  fetch('', { body: encodeExtrinsic(runtime, extrinsic) })
  signMessage(pair, '0x').then((body) => fetch('', { body }))
  runtime.call('Staking', 'chill').encode()
  loadRuntime('0x').call('Staking', 'chill').encode()
  const nameOf = (on: AnyRuntime): string => on.specName
  nameOf(runtime), nameOf(loadRuntime('0x'))
  const untyped = decodeExtrinsic(loadRuntime('0x'), '0x')
  if (untyped.kind === 'signed') untyped.extensions.CheckNonce
  if (extrinsic.kind === 'signed') {
    extrinsic.extensions.CheckNonce satisfies number
    if (extrinsic.address.type === 'Id') extrinsic.address.value satisfies string
    ${refused('extrinsic.extensions.CheckNonce satisfies string', "extrinsic.address.type === 'Ib'")}
  }
  const [inBlock] = decodeBlock(runtime, { extrinsics: ['0x'], events: null }).extrinsics
  const [kept] = decodeBlock(runtime, { extrinsics: [] }, { keepUndecodable: true }).extrinsics
  const [{ call }] = nestedCalls(runtime, kept)
  if (call.type === 'Balances' && call.value.type === 'transfer_keep_alive') call.value.value.value satisfies bigint
  if (inBlock.kind === 'signed') inBlock.extensions.CheckNonce satisfies number
  if (kept.kind === 'undecodable') kept.decodeError.message satisfies string
  ${refused('kept.call', "inBlock.call.type === 'Balanzes'", "inBlock.events?.[0].event.type === 'Balanzes'", "call.type === 'Balanzes'")}
  ${refused("runtime.call('System', 'remark').encode()", 'extrinsic.extensions.CheckNonce', 'remark.nothing')}`

const { cwd, node } = packedProject({
  'earlier.ts': earlier,
  'current.ts': current,
  'manual.ts': blocksOf('docs/generators.md', 'ts').join('\n'),
  'hub.hex': assetHubV15,
})
for (const [metadata, out] of [
  ['polkadot.scale', 'polkadot.d.ts'],
  ['hub.hex', 'hub.d.ts'],
])
  node('node_modules/.bin/subscale', 'types', '--metadata', metadata, '--out', out)

const { exports } = JSON.parse(readFileSync(join(cwd, 'node_modules/subscale/package.json'), 'utf8'))
const entries = Object.keys(exports)
  .filter((path) => path !== './package.json')
  .map((path) => `subscale${path.slice(1)}`)
const importsOf = (names) => names.map((name, i) => `export * as entry${i} from '${name}'`).join('\n')
writeFileSync(join(cwd, 'entries.ts'), importsOf(entries))
// fast-check's own declarations want a recent compiler.
writeFileSync(join(cwd, 'own-entries.ts'), importsOf(entries.filter((name) => !name.endsWith('arbitraries'))))

const NEWEST = join(ROOT, 'node_modules/typescript')

it.each([
  ['5.9', 'nodenext', NEWEST],
  ['5.9', 'bundler', NEWEST],
  ['5.9', 'node10', NEWEST],
  ['5.6', 'nodenext', tool('typescript-5.6')],
  ['5.4', 'node10', tool('typescript-5.4')],
])('programs check under TypeScript %s with %s resolution', (_, resolution, compiler) => {
  const flags = `--strict --noEmit --target es2022 --module ${resolution === 'nodenext' ? resolution : 'esnext'} --moduleResolution ${resolution}`
  expect(
    node(
      join(compiler, 'bin/tsc'),
      ...flags.split(' '),
      'earlier.ts',
      'current.ts',
      'manual.ts',
      'own-entries.ts',
    ),
  ).toBe('')
})

describe('the public names', () => {
  const program = ts.createProgram([join(cwd, 'entries.ts')], { module: ts.ModuleKind.NodeNext, types: [] })
  const checker = program.getTypeChecker()
  const target = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)
  const modules = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(join(cwd, 'entries.ts'))))
    .map((entry) => checker.getExportsOfModule(target(entry)))
  const isValue = (symbol) => target(symbol).flags & ts.SymbolFlags.Value

  // A name may be added to that file, and then never be taken out.
  it('are those that are listed', async () => {
    const lines = modules.flatMap((names, i) =>
      names.map((symbol) => `${entries[i]}: ${symbol.name}${isValue(symbol) ? '' : ' (type)'}\n`),
    )
    await expect(lines.sort().join('')).toMatchFileSnapshot('public-names.txt')
  })

  it('are the same at run time', () => {
    const script = `console.log(JSON.stringify(await Promise.all(${JSON.stringify(entries)}.map(async (name) => Object.keys(await import(name))))))`
    expect(JSON.parse(node('--input-type=module', '-e', script))).toEqual(
      modules.map((names) =>
        names
          .filter(isValue)
          .map(({ name }) => name)
          .sort(),
      ),
    )
  })

  it('each have a doc comment', () => {
    expect(
      modules
        .flat()
        .filter((symbol) => !target(symbol).getDocumentationComment(checker).length)
        .map(({ name }) => name),
    ).toEqual([])
  })
})
