import { get_runtime_version } from '@acala-network/chopsticks-executor'
import { chainSpec as lightSpec } from '@substrate/connect-known-chains/polkadot'
import fc from 'fast-check'
import { decompress } from 'fzstd'
import { SubscaleError, toBytes, toHex } from 'subscale'
import { loadCode } from 'subscale/executor'
import { blake2b256 } from 'subscale/hash'
import { readProof, trieRoot } from 'subscale/trie'
import { describe, expect, it } from 'vitest'
import { readCodeInput } from '../../src/executor/code-input'
import { unpack } from '../../src/executor/unpack'
import { commandIn } from '../support/cli'
import { polkadotV15 } from '../support/fixtures'
import { ENDLESS, moduleOf } from '../support/modules'
import { wholeTrie } from '../support/trie'
import { hexChanges, oracle, runtimeFile, runtimeNames, SUITE_RUNTIME } from '../support/worlds'

const failureOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => {
      expect(error).toBeInstanceOf(SubscaleError)
      return `${error.code}: ${error.message}`
    },
  )
const spec = runtimeFile(SUITE_RUNTIME)
const stored = readCodeInput(spec)

it.each(runtimeNames())("%s has the oracle's version and metadata", async (name) => {
  const wasm = readCodeInput(runtimeFile(name))
  const code = await loadCode(wasm)
  const { specName, specVersion, transactionVersion, stateVersion } = await get_runtime_version(toHex(wasm))
  expect(code.version).toMatchObject({
    specName: Buffer.from(toBytes(specName)).toString(),
    specVersion,
    transactionVersion,
    stateVersion,
  })
  const { result } = await oracle(toHex(wasm), new Map(), 'Metadata_metadata', '0x')
  expect(result.endsWith(toHex(await code.metadata(14)).slice(2))).toBe(true)
})

it('code is taken in every form', async () => {
  const hex = toHex(stored)
  const forms = [
    stored,
    stored.slice().buffer,
    hex,
    `${hex.slice(2)}\r\n`,
    { jsonrpc: '2.0', result: hex },
    JSON.stringify({ code: hex }),
    JSON.parse(spec.toString()),
    Buffer.from(`\ufeff${hex}`, 'utf16le'),
  ]
  for (const form of forms) expect(toHex(blake2b256(readCodeInput(form)))).toBe(toHex(blake2b256(stored)))
  const plain = unpack(stored)
  expect(Buffer.compare(plain, decompress(stored.subarray(8)))).toBe(0)
  expect((await loadCode(plain)).version.specVersion).toBe(900)
  expect(await failureOf((await loadCode(stored)).metadata(15))).toMatch(/^unsupported.*v15/)
})

describe('bad code', () => {
  const frame = (count, block) => {
    const blocks = Array.from({ length: count }, (_, i) => [block[0] | +(i === count - 1), ...block.slice(1)])
    return Uint8Array.from([...stored.subarray(0, 12), 0, 0x58, ...blocks.flat()])
  }
  // A block of 128 KiB of one byte.
  const RUN = [2, 0, 16, 0]

  it.each([
    ['metadata', polkadotV15, /it is metadata/],
    ["a light client's spec", lightSpec, /no storage and no code/],
    ['an empty reply', '{"result":null}', /got null/],
    ['cut compressed code', stored.subarray(0, 9999), /damaged or cut off/],
    ['cut WASM', unpack(stored).subarray(0, 9999), /damaged or cut off/],
    ['a bomb', frame(500, RUN), /^limit-exceeded.*50 MiB/],
    ['a far larger one', frame(100_000, RUN), /^limit-exceeded/],
    ['oversized WASM', Buffer.concat([unpack(stored), Buffer.alloc(50 * 2 ** 20)]), /^limit-exceeded/],
    ['WASM that is no runtime', '0x0061736d01000000', /no Substrate runtime/],
    ['a start function', moduleOf({}, { more: '(func $start) (start $start)' }), /start function/],
  ])('%s', async (_, input, message) => expect(await failureOf(loadCode(input))).toMatch(message))

  it('a changed byte gives code or a SubscaleError', async () => {
    const small = moduleOf({ Echo: '$version' })
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(small, small, small, stored),
        fc.nat(),
        fc.integer({ min: 1, max: 255 }),
        async (source, at, flip) => {
          const changed = source.slice()
          changed[at % changed.length] ^= flip
          await loadCode(changed).catch((error) => expect(error).toBeInstanceOf(SubscaleError))
        },
      ),
      { seed: 1, numRuns: 60 },
    )
  })

  it('a panic, a trap, deep recursion and unknown functions are named, and the code goes on working', async () => {
    const code = await loadCode(stored)
    expect(await failureOf(code.call('BlockBuilder_apply_extrinsic', '0xff'))).toMatch(
      /^runtime-failed.*panicked.*Bad input data/,
    )
    expect(await failureOf(code.call('Core_verison', '0x'))).toMatch(/Did you mean "Core_version"/)
    expect(await failureOf(code.call('SessionKeys_generate_session_keys', '0x00'))).toMatch(
      /^unsupported.*ext_crypto_sr25519_generate_version_1/,
    )
    expect(await failureOf(code.call('Core_version', '0x', new Map([['0xAB', '0x']])))).toMatch(
      /lower-case hex/,
    )
    const [a, b] = await Promise.all([code.call('Core_version', '0x'), code.call('Core_version', '0x')])
    expect([a.result.length > 20, a]).toEqual([true, b])
    const tiny = await loadCode(
      moduleOf(
        {
          Trap: 'unreachable',
          Deep: '(call $deep) unreachable',
          Stray: '(i64.const -1)',
          Hog: '(loop (drop (call $allocator_malloc_version_1 (i32.const 9999))) (br 0)) unreachable',
          Flood: '(loop (call $storage_append_version_1 $version $version) (br 0)) unreachable',
        },
        {
          imports: {
            allocator_malloc_version_1: '(param i32) (result i32)',
            storage_append_version_1: '(param i64 i64)',
          },
          more: '(func $deep (call $deep))',
        },
      ),
    )
    const messages = []
    for (const name of ['Trap', 'Deep', 'Stray', 'Hog', 'Flood'])
      messages.push(await failureOf(tiny.call(name, '0x')))
    expect(messages.join('\n')).toMatch(
      /trapped in Trap.*\n.*out of stack\b.*\n.*outside its memory\n.*out of memory\n.*128 MiB/,
    )
  })
})

it('storage, transactions, child tries and roots act as the oracle has them', async () => {
  const [two, three] = ['(param i64 i64)', '(param i64 i64 i64)']
  const imports = {
    storage_set_version_1: two,
    storage_append_version_1: two,
    storage_clear_version_1: '(param i64)',
    storage_clear_prefix_version_2: `${two} (result i64)`,
    storage_next_key_version_1: '(param i64) (result i64)',
    storage_get_version_1: '(param i64) (result i64)',
    storage_root_version_2: '(param i32) (result i64)',
    storage_start_transaction_version_1: '',
    storage_commit_transaction_version_1: '',
    storage_rollback_transaction_version_1: '',
    default_child_storage_set_version_1: three,
    default_child_storage_get_version_1: `${two} (result i64)`,
  }
  const call = (name, ...args) =>
    `(call $${Object.keys(imports).find((each) => each.replace(/^(default_)?(.*)_version_\d/, '$2') === name)} ${args.map((arg) => `$${arg}`).join(' ')})`
  const functions = {
    Nested: [
      call('storage_append', 'list', 'a'),
      call('storage_start_transaction'),
      call('storage_append', 'list', 'b'),
      call('storage_start_transaction'),
      call('storage_clear', 'a'),
      call('storage_commit_transaction'),
      call('storage_rollback_transaction'),
      call('storage_append', 'list', 'ab'),
      call('storage_get', 'list'),
    ],
    Next: [call('storage_clear', 'ab'), call('storage_set', 'ad', 'a'), call('storage_next_key', 'a')],
    Limited: [call('storage_clear_prefix', 'c', 'two')],
    Child: [call('child_storage_set', 'a', 'b', 'list'), call('child_storage_get', 'a', 'ab')],
    Root: [call('storage_set', 'ad', 'a'), '(call $storage_root_version_2 (i32.const 1))'],
  }
  const data = { a: 'a', b: 'b', c: 'c', ab: 'ab', ad: 'ad', list: 'list', two: Uint8Array.of(1, 2, 0, 0, 0) }
  const wasm = moduleOf(
    Object.fromEntries(Object.entries(functions).map(([name, steps]) => [name, steps.join(' ')])),
    { imports, data },
  )
  const code = await loadCode(wasm)
  const entries = [
    ['0x61', '0x01'],
    ['0x6162', '0x02'],
    ['0x6163', '0x03'],
    ['0x62', '0x04'],
    ...['61', '62', '63'].map((end) => [`0x63${end}`, '0x']),
  ]
  const childRoot = `${toHex(Buffer.from(':child_storage:default:'))}61`
  const state = new Map([...entries, [`${childRoot}6162`, '0x05']])
  const child = wholeTrie([['0x6162', '0x05']], 1)
  const main = wholeTrie([...entries, [childRoot, child.root]], 1)
  const proved = readProof(main.root, [...main.nodes, ...child.nodes])
  for (const name of ['Nested', 'Next', 'Limited', 'Child']) {
    const theirs = await oracle(toHex(wasm), state, name, '0x')
    // We make no root that the call did not ask for.
    theirs.changes.delete(childRoot)
    for (const each of [state, proved]) {
      const { result, changes } = await code.call(name, '0x', each)
      expect({ result: toHex(result), changes: hexChanges(changes) }, name).toEqual(theirs)
    }
  }
  expect(toHex((await code.call('Root', '0x', new Map(entries))).result)).toBe(
    trieRoot([...entries, ['0x6164', '0x61']], { version: 1 }),
  )
  expect(await failureOf(code.call('Child', '0x', readProof(main.root, main.nodes)))).toMatch(
    /^incomplete-proof/,
  )
})

describe('the command', () => {
  const cli = commandIn({
    'spec.json': spec,
    'code.wasm': stored,
    'loop.wasm': moduleOf({ Metadata_metadata: ENDLESS }),
  })

  it('takes code and chain specs as metadata', () => {
    expect(JSON.parse(cli.ok('runtime version code.wasm --json'))).toMatchObject({
      specName: 'statemine',
      specVersion: 900,
      codeHash: toHex(blake2b256(stored)),
    })
    expect(cli.ok('runtime genesis spec.json')).toBe(
      '0x7c34d42fc815d392057c78b49f2755c753440ccd38bcb0405b3bcfb601d08734',
    )
    expect(cli.ok('inspect -m spec.json')).toContain(`Code hash ${toHex(blake2b256(stored))}`)
    expect(cli.run('diff code.wasm polkadot.scale').stdout).toMatch(/pallet +added +Staking/)
    expect(cli.failing('metadata digest code.wasm --symbol A --decimals 1')).toMatch(
      /does not offer metadata v15/,
    )
    expect(cli.failing('runtime version polkadot.scale')).toMatch(/not metadata/)
  })

  it('stops an endless loop', () => {
    expect(cli.failing('inspect -m loop.wasm', 1, { env: { SUBSCALE_TIMEOUT: '0.5' } })).toMatch(
      /ran for 0.5 s, and was stopped/,
    )
  })
})
