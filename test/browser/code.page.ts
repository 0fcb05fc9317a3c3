import { blake2b } from '@noble/hashes/blake2.js'
import * as lib from 'subscale'
import { expect, it } from 'vitest'
import { readCodeInput } from '../../src/executor/code-input'
import { unpack } from '../../src/executor/unpack'
import { polkadotV15 } from '../support/fixtures'
import { GENESIS, runtimeFile, runtimeNames, SUITE_RUNTIME, worldOf } from '../support/worlds'
import { endlessCode, openWorkbench } from './support'

const spec = runtimeFile(SUITE_RUNTIME)
const stored = readCodeInput(spec)
const hashOf = (bytes) => lib.toHex(blake2b(bytes, { dkLen: 32 }))

it('takes code in each of its forms, built in too', async () => {
  const { page, upload, open, alert, shoot } = await openWorkbench({ builtIn: spec })
  const shows = (bytes) => page.getByText(new RegExp(`statemine 900, .*hash ${hashOf(bytes)}`)).waitFor()
  await shows(stored)
  await open('Balances.transfer')
  await shoot('code')
  const plain = unpack(stored)
  const hex = lib.toHex(stored)
  for (const [file, code] of [
    [plain, plain],
    [stored, stored],
    [`${hex}\n`, stored],
    [JSON.stringify({ jsonrpc: '2.0', result: hex, id: 1 }), stored],
    [spec, stored],
  ]) {
    await upload('Change metadata', polkadotV15)
    await page.getByText('Loaded code').waitFor({ state: 'detached' })
    await upload('Change metadata', file)
    await shows(code)
  }
  await upload('Change metadata', plain.subarray(0, 100_000), 'cut.wasm')
  expect(await alert()).toMatch(/^cut.wasm: .*damaged or cut off/)
})

// Some of these are above the 8 MB that Chromium compiles at once only in a worker.
it.each(runtimeNames().slice(1))('opens %s, and hashes its v15', async (name) => {
  const { code, runtime } = await worldOf(name)
  const { page, upload, tab, field, click } = await openWorkbench()
  await upload('Choose a metadata file', runtimeFile(name))
  await page.getByText(new RegExp(`${runtime.specName} ${runtime.specVersion}, .*${code.hash}`)).waitFor()
  await tab('Sign')
  const isHashed = lib
    .describeRuntime(runtime)
    .extensions.some((each) => each.identifier === 'CheckMetadataHash')
  expect(await field('Include the metadata hash').count()).toBe(Number(isHashed))
  if (!isHashed) return
  await field('Genesis hash').fill(GENESIS)
  await field('Token symbol').fill('DOT')
  await field('Token decimals').fill('10')
  await field('Include the metadata hash').check()
  await click('Compute the metadata hash')
  expect(await field('the metadata hash').inputValue()).toBe(
    lib.metadataDigest(lib.loadRuntime(await code.metadata(15)), { tokenSymbol: 'DOT', decimals: 10 }),
  )
})

it('stays in use during an endless loop, and stops it', async () => {
  const { page, upload, tab, field, alert } = await openWorkbench()
  const code = await endlessCode()
  await page.clock.install()
  const loop = async () => {
    const [worker] = await Promise.all([
      page.waitForEvent('worker'),
      upload('Choose a metadata file', code, 'loop.wasm'),
    ])
    return { ended: new Promise((resolve) => worker.on('close', resolve)) }
  }
  const first = await loop()
  expect(await page.getByRole('status').textContent()).toBe('loop.wasm is being read…')
  await tab('Account')
  await field('Secret phrase, seed or URI').fill('//Alice')
  await page.clock.fastForward(20_000)
  expect(await alert()).toBe('loop.wasm: The runtime ran for 20 s, and was stopped')
  await first.ended

  // Another file ends it too, and no late result takes that file's place.
  await tab('Browse')
  const second = await loop()
  await upload('Choose a metadata file', polkadotV15)
  await second.ended
  await page.clock.fastForward(20_000)
  await field('Search').waitFor()
  expect(await page.getByRole('alert').count()).toBe(0)
})
