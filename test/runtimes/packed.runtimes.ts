import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'
import * as lib from 'subscale'
import { expect, it } from 'vitest'
import { ALICE, BOB, GENESIS, polkadotV15 } from '../support/fixtures'
import { ROOT, userFolder } from '../support/project'
import { blocksOf, packedProject, tarball, tool } from './support'

const program = `
  import { readFileSync } from 'node:fs'
  import * as lib from 'subscale'
  const runtime = lib.loadRuntime(readFileSync('polkadot.scale'))
  const call = runtime.call('Balances', 'transfer_keep_alive').encode({ dest: '${BOB}', value: 7 })
  for (const scheme of ['sr25519', 'ed25519', 'ecdsa']) {
    const { hex } = await lib.signExtrinsic(runtime, call, lib[scheme].fromUri('//Alice'), { genesisHash: '${GENESIS}', nonce: 0, mortality: 'immortal' })
    let decoded
    // Often enough to reach the compiled back end.
    for (let i = 0; i < 100; i++) decoded = lib.decodeExtrinsic(runtime, hex)
    console.log(JSON.stringify({ hex, call: lib.toJson(runtime.calls, decoded.call) }))
  }`

const { cwd, run } = packedProject({ 'main.js': program })
const binary = (name) => tool(`.bin/${name}`)

it.each([
  ['Node', process.execPath, []],
  ['Bun', binary('bun'), ['--no-install']],
  ['Deno', binary('deno'), ['run', '--allow-read']],
])('the packed library signs and decodes under %s', (_, command, args) => {
  const runtime = lib.loadRuntime(polkadotV15)
  const results = run(command, [...args, 'main.js'], {
    env: { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' },
  })
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
  expect(results).toHaveLength(3)
  for (const { hex, call } of results) {
    expect(lib.verifyExtrinsic(runtime, hex, { genesisHash: GENESIS })).toBe(true)
    expect(call.value.value).toEqual({ dest: { type: 'Id', value: lib.formatAccount(BOB, 0) }, value: '7' })
  }
})

it("the installed package runs the README's example, and its command", () => {
  writeFileSync(
    join(cwd, 'readme.js'),
    /^```js\n(.*?)^```/ms.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'))[1],
  )
  expect(run(process.execPath, ['readme.js'])).toMatch(/^0x[\da-f]{64} 0x45028400d435/)
  expect(run(join(cwd, 'node_modules/.bin/subscale'), ['workbench'])).toMatch(/^<!doctype html>/)
})

it('the command is carried over as the walk-through says, and runs with nothing but Node', () => {
  const [carry, check] = blocksOf('docs/air-gap.md', 'bash')
  const offline = join(userFolder(), 'offline')
  rmSync(join(offline, '../node_modules'), { recursive: true })
  mkdirSync(offline)
  const env = { PATH: [dirname(process.execPath), '/usr/bin', '/bin'].join(delimiter) }
  const [hash] = run('bash', ['-ec', carry], { env }).split(/\s/)
  cpSync(join(cwd, 'subscale.mjs'), join(offline, 'subscale.mjs'))
  const output = run('bash', ['-ec', `${check}\nsubscale key inspect --uri //Alice\nsubscale workbench`], {
    cwd: offline,
    env,
  })
  expect(hash).toMatch(/^[\da-f]{64}$/)
  expect(output).toMatch(new RegExp(`^${hash}.*${ALICE}.*<!doctype html>`, 's'))
})

it('publint and attw find nothing that applies to an ESM package', () => {
  expect(run(binary('publint'), ['run', tarball, '--strict'])).toContain('All good')
  expect(run(binary('attw'), [tarball, '--ignore-rules', 'cjs-resolves-to-esm'])).toContain(
    'No problems found',
  )
})

it('a stack trace leads to the source', () => {
  const failing =
    "import('subscale').then((lib) => lib.toBytes('zz')).catch((error) => console.log(error.stack))"
  expect(run(process.execPath, ['--enable-source-maps', '-e', failing])).toMatch(/src\/core\/hex\.ts:\d+/)
  const dist = readdirSync(join(cwd, 'node_modules/subscale/dist/parts'))
  expect(dist).toEqual(
    expect.arrayContaining(dist.filter((name) => name.endsWith('.js')).map((name) => `${name}.map`)),
  )
})

it.each([
  ['loadRuntime', 26_000],
  ['loadRuntime, signExtrinsic, sr25519', 54_000],
])('a bundle of %s stays within %i bytes', async (names, cap) => {
  const { outputFiles, warnings } = await build({
    stdin: { contents: `export { ${names} } from 'subscale'`, resolveDir: cwd },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  })
  expect(warnings).toEqual([])
  expect(gzipSync(outputFiles[0].contents, { level: 9 }).length).toBeLessThanOrEqual(cap)
})
