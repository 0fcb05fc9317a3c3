// The packed library inside what users build with: a bare engine, Jest, and reactive stores.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createContext, runInContext } from 'node:vm'
import { buildSync } from 'esbuild'
import * as lib from 'subscale'
import { describe, expect, it } from 'vitest'
import { polkadotV15 } from '../support/fixtures'
import { ROOT } from '../support/project'
import { blocksOf, packedProject, tool } from './support'
import { tour } from './tour.js'

const expected = await tour(lib, lib.loadRuntime(polkadotV15))
const tourSource = readFileSync(join(ROOT, 'test/runtimes/tour.js'), 'utf8')

describe('an engine that lacks what Hermes lacks', () => {
  const { cwd } = packedProject({ 'tour.js': tourSource })
  const [{ text: bundle }] = buildSync({
    stdin: {
      contents: "import * as lib from 'subscale'; import { tour } from './tour.js'; done(lib, tour)",
      resolveDir: cwd,
    },
    bundle: true,
    format: 'iife',
    write: false,
  }).outputFiles

  function start(globals) {
    const context = createContext({ TextEncoder, setTimeout, ...globals })
    const run = (code) => runInContext(code, context)
    run(`
      delete globalThis.WebAssembly
      for (const type of [Array.prototype, Object.getPrototypeOf(Uint8Array.prototype)])
        for (const name of ['toSorted', 'toReversed', 'toSpliced', 'with']) delete type[name]`)
    const names = () =>
      run(
        '[globalThis, Object.prototype, Array.prototype, Uint8Array, String.prototype].flatMap(Reflect.ownKeys).map(String).join()',
      )
    const before = names()
    const [bare, bareTour] = run(`(done) => { ${bundle}\n; return done }`).call(
      null,
      function keep(...parts) {
        Object.assign(keep, { parts })
      },
    ).parts
    return { bare, bareTour, run, isClean: () => names() === before }
  }

  it('gives the same results, and is left no global', async () => {
    const { bare, bareTour, run, isClean } = start({ crypto })
    expect(run('[typeof TextDecoder, typeof WebAssembly, typeof [].toSorted].join()')).toBe(
      'undefined,undefined,undefined',
    )
    expect(await bareTour(bare, bare.loadRuntime(Buffer.from(`\ufeff${polkadotV15}`, 'utf16le')))).toBe(
      expected,
    )
    expect(isClean()).toBe(true)
  })

  it('is as strict about UTF-8', () => {
    const text = start({})
      .bare.loadRuntime(polkadotV15)
      .type(lib.decodeMetadata(polkadotV15).types.findIndex(({ def }) => def.value.type === 'str'))
    expect(text.decode('0x2cefbbbf253431f09f988000')).toBe('\ufeff%41😀\0')
    for (const bad of ['0x08c080', '0x0ceda080', '0x10f4908080', '0x04c3', '0x0480'])
      expect(() => text.decode(bad)).toThrow(/not valid UTF-8/)
  })

  it('names the missing randomness, and does the rest without it', async () => {
    const { bare } = start({})
    const missing = { code: 'unsupported', message: expect.stringContaining('crypto.getRandomValues') }
    const pair = bare.sr25519.fromUri('//Alice')
    for (const action of [
      () => bare.generateMnemonic(),
      () => pair.sign('0x00'),
      () => bare.exportKeystore(pair, 'a'),
    ])
      await expect((async () => action())()).rejects.toMatchObject(missing)
    for (const scheme of ['ed25519', 'ecdsa'])
      expect(lib.toHex(bare[scheme].fromUri('//Alice').sign('0x00'))).toBe(
        lib.toHex(lib[scheme].fromUri('//Alice').sign('0x00')),
      )
  })
})

it.each(['node', 'jsdom'])("the manual's Jest set-up works in the %s environment", (environment) => {
  const files = Object.fromEntries(
    blocksOf('docs/platforms.md', 'cjs').map((code) => [/^\/\/ (\S+)/.exec(code)[1], code]),
  )
  const test = `
    import { readFileSync } from 'node:fs'
    import * as lib from 'subscale'
    import { u32 } from 'subscale/scale'
    import { tour } from './tour.js'
    test('tour', async () => {
      const file = readFileSync('polkadot.scale')
      expect(await tour(lib, lib.loadRuntime(file.buffer.slice(file.byteOffset, file.byteOffset + file.length)))).toBe(${JSON.stringify(expected)})
      expect(u32.encode(1)).toEqual(Uint8Array.of(1, 0, 0, 0))
    }, 150000)`
  const { node } = packedProject(
    { ...files, 'package.json': '{}', 'tour.js': tourSource, 'a.test.js': test },
    ['@babel', 'jest-environment-jsdom'],
  )
  expect(
    JSON.parse(node(tool('jest/bin/jest.js'), '--json', '--no-cache', `--env=${environment}`)).numPassedTests,
  ).toBe(1)
})

it.each([
  ["Vue's reactive", "import { reactive as wrap } from 'vue'"],
  [
    "Vue's readonly ref",
    "import { readonly, ref } from 'vue'; const wrap = (value) => readonly(ref(value)).value",
  ],
  [
    'a proxy that wraps functions and their results anew each time',
    `const wrap = (value) => Object(value) !== value || ArrayBuffer.isView(value) || Array.isArray(value) ? value : new Proxy(value, {
      get: (target, key, receiver) => wrap(Reflect.get(target, key, receiver)),
      apply: (target, self, args) => wrap(Reflect.apply(target, self, args)),
    })`,
  ],
])('a runtime works inside %s', (_, wrapper) => {
  const main = `
    import { readFileSync } from 'node:fs'
    import { isProxy } from 'node:util/types'
    import * as lib from 'subscale'
    import { tour } from './tour.js'
    ${wrapper}
    const { runtime } = wrap({ runtime: lib.loadRuntime(readFileSync('polkadot.scale')) })
    process.stdout.write(isProxy(runtime.calls) + await tour(lib, runtime))`
  expect(packedProject({ 'main.js': main, 'tour.js': tourSource }, ['vue']).node('main.js')).toBe(
    `true${expected}`,
  )
})
