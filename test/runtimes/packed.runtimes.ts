import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import * as lib from 'subscale'
import { beforeAll, expect, it } from 'vitest'
import { BOB, GENESIS, polkadotV15 } from '../support/fixtures'
import { ROOT, userFolder } from '../support/project'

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

const cwd = userFolder({ 'package.json': '{"type":"module"}', 'main.js': program })
const run = (command, args, options = {}) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe', ...options })
const binary = (name) => join(ROOT, 'test/runtimes/node_modules/.bin', name)

beforeAll(() => {
  rmSync(join(cwd, 'node_modules'), { recursive: true })
  const tarball = run('npm', ['pack', '--silent', '--pack-destination', cwd], { cwd: ROOT })
    .trim()
    .split('\n')
    .at(-1)
  run('npm', ['install', `./${tarball}`])
})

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
