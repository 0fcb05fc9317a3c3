import { describeRuntime, describeType, fromJson, loadRuntime, toHex, toJson } from 'subscale'
import * as s from 'subscale/scale'
import { describe, expect, it } from 'vitest'
import { decodeOnBoth, encodeOnBoth, REFUSED } from '../support/back-ends'
import { callOf, def, editedMetadata, errorOf, metadataOf, polkadotV15, runtimeOf } from '../support/fixtures'
import { runNode, userFolder } from '../support/project'

const BOTH_REFUSE = { closures: REFUSED, compiled: REFUSED }

function batches(depth) {
  let call = callOf('System', 'remark', { remark: new Uint8Array() })
  for (let i = 0; i < depth; i++) call = callOf('Utility', 'batch', { calls: [call] })
  return { call, hex: `0x${'1a0004'.repeat(depth)}000000` }
}

describe.each([true, false])('nesting with compile: %s', (compile) => {
  const hotCalls = (options) => {
    const { calls } = loadRuntime(polkadotV15, { compile, ...options })
    for (let i = 0; i < 100; i++) calls.encode(calls.decode(batches(1).hex))
    return calls
  }

  it.each([
    [undefined, 256],
    [5, 5],
  ])('maxDepth %s allows calls %i deep and no more', (maxDepth, depth) => {
    const calls = hotCalls({ maxDepth })
    for (const deeper of [batches(depth + 1), batches(100_000)]) {
      expect(errorOf(() => calls.decode(deeper.hex)).code).toBe('limit-exceeded')
      expect(errorOf(() => calls.encode(deeper.call)).code).toBe('limit-exceeded')
    }
    const { hex } = batches(depth)
    expect(toHex(calls.encode(fromJson(calls, toJson(calls, calls.decode(hex)))))).toBe(hex)
  })

  it('never overflows the stack, whatever maxDepth is', () => {
    const calls = hotCalls({ maxDepth: 1e9 })
    const { call, hex } = batches(100_000)
    for (const action of [
      () => calls.decode(hex),
      () => calls.encode(call),
      () => toJson(calls, call),
      () => fromJson(calls, call),
    ])
      expect(errorOf(action).code).toBe('limit-exceeded')
    expect(calls.decode(batches(2).hex)).toEqual(batches(2).call)
  })

  it('refuses a value that holds itself', () => {
    const call = callOf('Utility', 'batch', { calls: [] })
    call.value.value.calls.push(call)
    expect(errorOf(() => hotCalls().encode(call)).code).toBe('limit-exceeded')
  })
})

describe('zero-sized elements', () => {
  const units = s.sequence(s.unit)

  it('refuses a huge Vec<()>', () => {
    expect(errorOf(() => units.decode('0xfeffffff')).code).toBe('limit-exceeded')
    expect(decodeOnBoth(units.shape, s.toBytes('0xfeffffff'))).toEqual(BOTH_REFUSE)
  })

  it('allows 2^20 in one value, in both directions', () => {
    expect(units.decode(units.encode(new Array(2 ** 20)))).toHaveLength(2 ** 20)
    const two = s.tuple(units, units)
    expect(encodeOnBoth(two.shape, [new Array(2 ** 20), [null]])).toEqual(BOTH_REFUSE)
    expect(decodeOnBoth(two.shape, s.toBytes('0x0200400004'))).toEqual(BOTH_REFUSE)
  })
})

describe('hostile metadata', () => {
  const doubling = [def.tuple(), ...Array.from({ length: 60 }, (_, id) => def.tuple(id, id))]
  const chain = (wrap) => [def.primitive('u8'), ...Array.from({ length: 20_000 }, (_, id) => wrap(id))]

  it.each([
    ['a dangling id', [def.composite(['a', 99])]],
    ['a wrapper of itself', [def.composite(0)]],
    ['a struct in itself', [def.composite(['a', 0])]],
    ['a compact of itself', [def.compact(0)]],
    ['a compact of a struct in itself', [def.composite(['a', 0]), def.compact(0)]],
    ['an account of itself', [[def.composite(0), 'AccountId32']]],
    ['a huge array of nothing', [def.tuple(), def.array(0, 2 ** 32 - 1), def.array(1, 2 ** 32 - 1)]],
    ['a huge array', [def.primitive('u64'), def.array(0, 2 ** 32 - 1)]],
    ['nothing, doubled sixty times', doubling],
    ['a very long chain of structs', chain((id) => def.composite(['a', id]))],
    ['two variants of one name', [def.variant(['A'], ['A'])]],
  ])('%s gives a SubscaleError', (_, types) => {
    const runtime = runtimeOf(types)
    const codec = runtime.type(types.length - 1)
    for (const bytes of ['0x00', new Uint8Array(10_000)]) errorOf(() => codec.decode(bytes))
    errorOf(() => codec.encode({ a: [] }))
    errorOf(() => fromJson(codec, { a: [] }))
    expect(describeType(runtime, types.length - 1).name.length).toBeLessThan(200)
  })

  it('follows a very long chain of wrappers', () => {
    expect(
      runtimeOf(chain((id) => def.composite(id)))
        .type(20_000)
        .decode('0x07'),
    ).toBe(7)
  })

  it('keeps the values that do not reach a broken type', () => {
    const { shape } = runtimeOf([
      def.variant(['Fine', 1], ['Broken', 99]),
      def.sequence(2),
      def.composite(2),
    ]).type(0)
    const fine = { result: { type: 'Fine', value: [] } }
    expect(decodeOnBoth(shape, Uint8Array.of(0, 0))).toEqual({ closures: fine, compiled: fine })
    expect(decodeOnBoth(shape, Uint8Array.of(1, 0))).toEqual(BOTH_REFUSE)
  })

  it('keeps the other pallets when one is broken', () => {
    const runtime = loadRuntime(
      editedMetadata(
        polkadotV15,
        ({ pallets }) => (pallets.find(({ name }) => name === 'Balances').calls.type = 1e6),
      ),
    )
    expect(toHex(runtime.call('System', 'remark').encode({ remark: '0x' }))).toBe('0x000000')
    expect(errorOf(() => runtime.call('Balances', 'burn')).message).toMatch(/type 1000000/)
    expect(describeRuntime(runtime).problems).toEqual([expect.stringMatching(/^Balances calls/)])
  })

  it.each([
    '__proto__',
    'constructor',
    '"+(globalThis.escaped=1)+"',
    '\\',
    '\u2028',
    '*/',
    '`${`',
    '\u001b[2J',
  ])('treats the name %j as text', (name) => {
    const codec = runtimeOf([def.variant([name, [name, 1]]), def.primitive('u8')]).type(0)
    const value = { type: name, value: Object.fromEntries([[name, 7]]) }
    const bytes = Uint8Array.of(0, 7)
    expect(decodeOnBoth(codec.shape, bytes)).toStrictEqual({
      closures: { result: value },
      compiled: { result: value },
    })
    expect(encodeOnBoth(codec.shape, value)).toEqual({
      closures: { result: bytes },
      compiled: { result: bytes },
    })
    expect(encodeOnBoth(codec.shape, { type: name, value: {} })).toEqual(BOTH_REFUSE)
    expect(errorOf(() => codec.decode('0x00')).message).not.toMatch(/\p{Cc}/u)
    expect(globalThis.escaped).toBeUndefined()
  })
})

it.each([['--disallow-code-generation-from-strings'], ['--no-expose-wasm']])('works under %s', (flag) => {
  const program = `
    import { readFileSync } from 'node:fs'
    import * as lib from 'subscale'
    const runtime = lib.loadRuntime(readFileSync('polkadot.scale'))
    const alice = lib.sr25519.fromUri('//Alice')
    const call = runtime.call('Balances', 'transfer_keep_alive').encode({ dest: alice.accountId, value: 1 })
    const { hex } = await lib.signExtrinsic(runtime, call, alice, { genesisHash: alice.publicKey, nonce: 0, mortality: 'immortal' })
    const addresses = new Set()
    for (let i = 0; i < 500; i++) {
      const decoded = lib.decodeExtrinsic(runtime, hex)
      if (lib.toHex(lib.encodeExtrinsic(runtime, decoded)) === hex) addresses.add(decoded.address.value)
    }
    console.log(...addresses)`
  const { stdout } = runNode([flag, 'main.mjs'], { cwd: userFolder({ 'main.mjs': program }) })
  expect(stdout).toBe('15oF4uVJwmo4TdGW7VfQxNLavjCXviqxT9S1MgbjMNHr6Sp5\n')
})

it('nested lists that each declare the same bytes allocate nothing ahead', () => {
  const program = `
    import { readFileSync } from 'node:fs'
    import { loadRuntime } from 'subscale'
    try {
      loadRuntime(readFileSync('polkadot.scale')).calls.decode('0x' + '1a00828d5b00'.repeat(60) + 'ff'.repeat(1_500_000))
    } catch (error) {
      console.log(error.code)
    }`
  expect(
    runNode(['--max-old-space-size=128', 'main.mjs'], { cwd: userFolder({ 'main.mjs': program }) }).stdout,
  ).toBe('invalid-bytes\n')
})

it('tracing keeps to the limits past a broken type', () => {
  const types = [def.tuple(), ...Array.from({ length: 40 }, (_, id) => def.tuple(id, id)), def.tuple(40, 99)]
  expect(s.traceDecode(runtimeOf(types).type(41), '0x').error.code).toBe('invalid-metadata')
})

it('refuses two pallets of one index where it builds the call type itself', () => {
  const pallets = ['A', 'B'].map((name) => ({ name, calls: { type: 0 }, constants: [], index: 0 }))
  expect(errorOf(() => loadRuntime(metadataOf([def.variant(['go'])], pallets)).calls).message).toMatch(
    /same index/,
  )
})
