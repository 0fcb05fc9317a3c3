import {
  decodeExtrinsic,
  decodeMetadata,
  describeRuntime,
  describeType,
  encodeMetadata,
  loadRuntime,
  signExtrinsic,
  sr25519,
  toHex,
} from 'subscale'
import { describe, expect, it } from 'vitest'
import { startChain } from '../../examples/support/chain.js'
import { corpusBytes, describeCorpus } from '../support/corpus'
import {
  ALICE,
  def,
  editedMetadata,
  errorOf,
  GENESIS,
  polkadotV14,
  polkadotV15,
  substrateV16,
} from '../support/fixtures'
import { registryOf } from '../support/polkadot-js'

const named = (items, wanted) => items.find(({ name }) => name === wanted)

it.each([[polkadotV14], [polkadotV15], [substrateV16]])(
  "re-encodes metadata to polkadot-js's bytes %#",
  (hex) => {
    const bytes = toHex(encodeMetadata(decodeMetadata(hex)))
    expect(hex.endsWith(bytes.slice(2))).toBe(true)
    expect(describeRuntime(loadRuntime(hex)).pallets.map(({ name }) => name)).toEqual(
      registryOf(hex).metadata.pallets.map(({ name }) => `${name}`),
    )
  },
)

describe('describeRuntime', () => {
  it('gives docs and readable types', () => {
    const runtime = loadRuntime(polkadotV15)
    const { pallets, apis, extensions, problems } = describeRuntime(runtime)
    const balances = named(pallets, 'Balances')
    const transfer = named(balances.calls, 'transfer_keep_alive')
    expect(transfer.fields.map(({ name, type }) => `${name}: ${type.name}`)).toEqual([
      'dest: MultiAddress<AccountId32, ()>',
      'value: Compact<u128>',
    ])
    expect(transfer.docs.join(' ')).toMatch(/will not\s+kill the origin account/)
    expect(named(balances.storage, 'Account')).toMatchObject({
      keys: [{ hasher: 'Blake2_128Concat' }],
      hasDefault: true,
    })
    expect(named(balances.constants, 'ExistentialDeposit').type.name).toBe('u128')
    expect(named(balances.errors, 'InsufficientBalance').index).toBe(2)
    expect(named(balances.events, 'Transfer').fields).toHaveLength(3)
    expect(named(apis, 'AccountNonceApi').methods[0].output.name).toBe('u32')
    expect(extensions.at(-1).implicit.name).toBe('Option<[u8; 32]>')
    expect(problems).toEqual([])
    expect(describeType(runtime, 'AccountId32').path).toBe('sp_core::crypto::AccountId32')
  })

  it('gives deprecations', () => {
    const metadata = editedMetadata(substrateV16, ({ pallets: [system] }) => {
      system.calls.deprecations = [
        { index: 0, deprecation: { type: 'Deprecated', value: { note: 'Use the other', since: '2.0' } } },
      ]
      system.constants[0].deprecation = { type: 'DeprecatedWithoutNote' }
    })
    const [system] = describeRuntime(loadRuntime(metadata)).pallets
    expect(system.calls.slice(0, 2).map((call) => call.deprecated)).toEqual([
      { note: 'Use the other', since: '2.0' },
      undefined,
    ])
    expect(system.constants[0].deprecated).toEqual({})
  })
})

describe('runtime APIs', () => {
  it('gives bytes that a real runtime answers', async () => {
    const chain = await startChain([ALICE])
    const params = { genesisHash: chain.genesisHash, nonce: 0, mortality: 'immortal' }
    await chain.apply(
      (await signExtrinsic(chain.runtime, '0x000100', sr25519.fromUri('//Alice'), params)).hex,
    )
    // That runtime's v14 does not describe its APIs, but this one is the same on every chain.
    const { name, args, result } = loadRuntime(polkadotV15).api('AccountNonceApi', 'account_nonce')
    expect(result.decode(await chain.call(name, toHex(args.encode({ account: ALICE }))))).toBe(1)
    expect(errorOf(() => chain.runtime.api('Core', 'version')).message).toMatch(/v15/)
    expect(errorOf(() => loadRuntime(polkadotV15).view('Proxy', 'is_superset')).message).toMatch(/v16/)
  })
})

describeCorpus('view functions', () => {
  it('wraps the arguments and the answer', () => {
    const bytes = corpusBytes('metadata/polkadot-2003000-v16.scale')
    const { id } = named(named(decodeMetadata(bytes).pallets, 'Proxy').viewFunctions, 'is_superset')
    const { name, args, result } = loadRuntime(bytes).view('Proxy', 'is_superset')
    expect(name).toBe('RuntimeViewFunction_execute_view_function')
    expect(toHex(args.encode({ to_check: { type: 'Any' }, against: { type: 'NonTransfer' } }))).toBe(
      `${id}080001`,
    )
    expect(result.decode('0x000401')).toEqual({ type: 'Ok', value: true })
    expect(result.decode('0x0102')).toEqual({ type: 'Err', value: { type: 'Codec' } })
  })
})

describe('v14 with an opaque extrinsic type and no Balances', () => {
  const metadata = editedMetadata(polkadotV14, (data, addType) => {
    data.extrinsic.type = addType(def.composite(), ['custom', 'Extrinsic'])
    data.pallets = data.pallets.filter(({ name }) => name !== 'Balances')
  })
  const sign = (runtime) =>
    signExtrinsic(
      runtime,
      runtime.call('System', 'remark').encode({ remark: '0x6869' }),
      sr25519.fromUri('//Alice'),
      {
        genesisHash: GENESIS,
        nonce: 0,
        mortality: 'immortal',
      },
    )

  it('fails only where the missing type is needed, and names the option', async () => {
    const runtime = loadRuntime(metadata)
    expect(decodeExtrinsic(runtime, '0x18040000086869').call.value.type).toBe('remark')
    await expect(sign(runtime)).rejects.toThrow(/option addressType/)
    await expect(sign(loadRuntime(metadata, { addressType: 'MultiAddress' }))).rejects.toThrow(
      /option signatureType/,
    )
  })

  it('signs once the options supply them', async () => {
    const runtime = loadRuntime(metadata, {
      addressType: 'MultiAddress',
      signatureType: 'sp_runtime::MultiSignature',
    })
    expect(decodeExtrinsic(loadRuntime(polkadotV14), (await sign(runtime)).hex).signature.type).toBe(
      'Sr25519',
    )
  })
})
