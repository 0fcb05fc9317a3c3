import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { run_task } from '@acala-network/chopsticks-executor'
import { Metadata, TypeRegistry } from '@polkadot/types'
import { addressToEvm, blake2AsHex, createKeyDerived, createKeyMulti } from '@polkadot/util-crypto'
import * as lib from 'subscale'
import { accountRules, formatAccount, locationAccount, mapAccount, toHex } from 'subscale'
import { beforeAll, expect, it } from 'vitest'
import { commandIn } from '../support/cli'
import { corpusBytes, corpusFiles, describeCorpus } from '../support/corpus'
import { ALICE, errorOf, polkadotV15 } from '../support/fixtures'
import { chainOf } from './support'

const ALICE_HEX = '0xd43593c715fdd31c61141abd04a99fd6822c8558854ccde39a5684e7a56da27d'
const ALICE_H160 = '0x9621dde636de098b43efb0fa9b61facfe328f99d'
const ALITH = '0xf24FF3a9CF04c71Dbc94D0b566f7A27B94566cac'
const BALTATHAR = '0x3Cd0A705a2DC65e5b1E1205896BaA2be8A07c6e0'
const ECDSA_KEY = '0x020a1091341fe5664bfa1782d5e04779689068c916b04cb365ec3153755684d9a1'
const PURE = '--block-number 100 --extrinsic-index 2'
const PURE_U64 = '0xb01ca2b27dc1e9fb486bd63c4a2a634855501cfa55ac2d27e815344c8b4c826c'

const dot = commandIn()
const bare = (args) => dot.ok(args, { env: { SUBSCALE_METADATA: '' } })
const idOf = (cli, args) => JSON.parse(cli.ok(`address ${args} --json`)).accountId

const tag = (type, value?) => ({ type, value })
const at = (parents, ...junctions) => ({
  parents,
  interior: junctions.length ? tag(`X${junctions.length}`, junctions) : tag('Here'),
})
const para = (id) => tag('Parachain', id)
const alice = tag('AccountId32', { id: ALICE_HEX })
const alith = tag('AccountKey20', { key: ALITH })
const body = (id, part = tag('Voice')) => tag('Plurality', { id, part })
const network = (name, value?) => tag('GlobalConsensus', tag(name, value))
const mainnet = network('Ethereum', { chain_id: 1 })

const TERMINALS = [
  [],
  [alice],
  [tag('AccountId32', { network: tag('Kusama'), id: ALICE_HEX })],
  [alith],
  [tag('PalletInstance', 200)],
  [body(tag('Treasury'))],
  [body(tag('Moniker', '0x61626364'), tag('Fraction', { nom: 2, denom: 300 }))],
  [body(tag('Index', 70000), tag('Members', { count: 3 }))],
  [tag('GeneralIndex', 1n << 70n)],
  [tag('GeneralKey', { length: 2, data: ALICE_HEX })],
  [tag('PalletInstance', 50), tag('GeneralIndex', 1984)],
]
const LOCATIONS = [
  [0],
  [1],
  [2],
  [1, para(2034)],
  [2, para(2034)],
  [1, network('Kusama')],
  [2, network('Kusama')],
  [2, network('Kusama'), para(1000)],
  [2, network('Polkadot'), para(2034)],
  [2, network('ByGenesis', ALICE_HEX)],
  [2, network('PolkadotBulletin')],
  [2, mainnet],
  [3, mainnet],
].flatMap(([parents, ...chain]) => TERMINALS.map((terminal) => at(parents, ...chain, ...terminal)))

function outcomeOf(location, options?) {
  try {
    return toHex(locationAccount(location, options))
  } catch (error) {
    return error.code
  }
}

it('a pure proxy follows the width of block numbers', () => {
  const proxy = { spawner: ALICE, proxyType: 0, index: 0, blockNumber: 100, extrinsicIndex: 2 }
  expect(toHex(lib.pureProxyAccount({ ...proxy, blockNumberBits: 64 }))).toBe(PURE_U64)
  expect(errorOf(() => lib.pureProxyAccount({ ...proxy, blockNumberBits: 16 })).code).toBe('invalid-argument')
  expect(idOf(dot, `proxy ${ALICE} --proxy-type 0 ${PURE} --block-number-bits 64`)).toBe(PURE_U64)

  const metadata = lib.decodeMetadata(polkadotV15)
  const primitive = (name) => metadata.types.find(({ def }) => def.value?.type?.toUpperCase?.() === name)
  primitive('U32').def = primitive('U64').def
  expect(accountRules(lib.loadRuntime(lib.encodeMetadata(metadata))).blockNumberBits).toBe(64)
  const wide = commandIn({ 'polkadot.scale': lib.encodeMetadata(metadata) })
  expect(idOf(wide, `proxy ${ALICE} --proxy-type Any ${PURE}`)).toBe(PURE_U64)
})

it('an ecdsa key converts to its account', () => {
  const address = '5C7C2Z5sWbytvHpuLTvzKunnnRwQxft1jiqrLD5rhucQ5S9X'
  expect(formatAccount(ECDSA_KEY, 42)).toBe(address)
  for (const key of [ECDSA_KEY, lib.encodeAddress(ECDSA_KEY, 42)])
    expect(bare(`address convert ${key}`)).toBe(address)
  expect(dot.failing(`address convert 0x02${'00'.repeat(32)}`)).toMatch(/no ecdsa public key/)
})

it('accounts map between 20 and 32 bytes by the rule that is named', () => {
  expect(toHex(mapAccount(ALICE, 'revive'))).toBe(ALICE_H160)
  expect(bare(`address convert ${ALITH} --mapping frontier`)).toBe(
    '5Fghzk1AJt88PeFEzuRfXzbPchiBbsVGTTXcdx599VdZzkTA',
  )
  for (const mapping of ['frontier', 'hydration']) {
    expect(toHex(mapAccount(ALICE, mapping))).toBe(toHex(addressToEvm(ALICE)))
    expect(dot.run(`address convert ${ALICE} --mapping ${mapping}`).stderr).toMatch(/does not reach/)
  }
  expect(toHex(mapAccount(ALITH, 'hydration'))).toBe(
    `0x45544800${ALITH.slice(2).toLowerCase()}${'00'.repeat(8)}`,
  )
  for (const mapping of ['revive', 'hydration'])
    expect(
      dot.run(`address convert ${toHex(mapAccount(ALITH, mapping))} --mapping ${mapping}`),
    ).toMatchObject({
      stdout: `${ALITH}\n`,
      stderr: '',
    })
  expect(errorOf(() => mapAccount(ALICE, 'evm')).code).toBe('invalid-argument')
  expect(dot.failing(`address convert ${ALICE} --length 20`)).toMatch(/--mapping/)
})

it('Alice of a parachain has an account on its relay chain', () => {
  const account = '0x095a37126ea6abd868fa55295054169981d9e008d2d1a3095a1936129dd70f2b'
  for (const location of [
    at(0, para(1000), alice),
    { V0: { X2: [{ Parachain: 1000 }, { AccountId32: { network: 'Any', id: ALICE } }] } },
    {
      v2: {
        parents: 0,
        interior: { x2: [{ parachain: 1000 }, { accountId32: { network: { any: null }, id: ALICE } }] },
      },
    },
  ])
    expect(idOf(dot, `location ${JSON.stringify(location)}`)).toBe(account)
  expect(idOf(dot, `location child:1000/${ALICE}`)).toBe(account)
  expect(dot.failing(`address location sibling:1000/${ALICE}`)).toMatch(/relay chain has no parent/)
  expect(dot.failing('address location 1000', 2)).toMatch(/sibling:ID/)
})

it.each([
  [at(0), 'unsupported'],
  [at(0, alith), 'unsupported'],
  [at(1, para(1), alice, alice), 'unsupported'],
  [at(2, network('Westend')), 'unsupported'],
  [at(1, para(2 ** 32)), 'invalid-value'],
  [{ parents: 1, interior: { X2: [para(1)] } }, 'invalid-value'],
  [{ parents: 1 }, 'invalid-value'],
  [{ V6: at(1) }, 'invalid-value'],
])('the location %j is refused', (location, code) => expect(outcomeOf(location)).toBe(code))

describeCorpus('accounts that depend on the chain', () => {
  let hub
  let moonbeam
  beforeAll(() => {
    hub = chainOf('statemint-2000007-v16')
    moonbeam = chainOf('moonbeam-4001-v15')
  })

  it.each([
    ['sovereign 2034', '13cKp89Uh2yWgTG28JA1QEvPUMjEPKejqkjHKf9zqLiFKjH6'],
    ['sovereign 2034 --child', formatAccount('0x70617261f207'.padEnd(66, '0'), 0)],
    [`convert ${ALITH}`, '16UiLeYcA9RTXVVQctoyVstTLKrpdpY4yxsQUTzcAsZyqewd'],
    [`convert ${ALICE}`, formatAccount(ALICE, 0)],
    [`convert ${ALICE} --length 20`, formatAccount(ALICE_H160, 0)],
    [`proxy ${ALICE} --proxy-type Governance ${PURE}`, '13bw1k5FkTs8V4FTC8Nw3pTXafKyyUqkdGKu232orA7ydNrL'],
    [`location sibling:1111/${ALICE}`, '12hu4467zSjYA35eCxbqwRRkXaEwRtinLq6NtYfSvTETEQez'],
  ])('on Asset Hub, address %s', (args, address) => expect(hub.cli.ok(`address ${args}`)).toBe(address))

  it('an EVM pallet implies no mapping', () => {
    const { stdout, stderr } = chainOf('astar-94-v15').cli.run(`address convert ${ALITH}`)
    expect([stdout, stderr]).toEqual([`${ALITH}\n`, expect.stringMatching(/--mapping/)])
  })

  it('a chain with 20-byte accounts derives those', () => {
    const short = (hex) => toHex(hex).slice(0, 42)
    const { cli } = moonbeam
    const pair = [ALITH, BALTATHAR].map(lib.toBytes)
    expect(idOf(cli, `multisig ${ALITH} ${BALTATHAR} --threshold 2`)).toBe(short(createKeyMulti(pair, 2)))
    expect(idOf(cli, `derivative ${ALITH} 3`)).toBe(short(createKeyDerived(pair[0], 3)))
    const preimage = `${toHex(Buffer.from('modlpy/proxy____'))}${ALITH.slice(2)}6400000002000000000000`
    expect(idOf(cli, `proxy ${ALITH} --proxy-type Any ${PURE}`)).toBe(short(blake2AsHex(preimage)))
    expect(idOf(cli, 'sovereign 2034')).toBe('0x7369626cf207'.padEnd(42, '0'))
    expect(idOf(cli, `location sibling:1000/${ALICE}`)).toBe('0x88275533b5d43292c86d05985c3a6e226fee2bae')
    expect(cli.ok(`address convert ${toHex(lib.ethereum.fromUri("/m/44'/60'/0'/0/0").publicKey)}`)).toBe(
      ALITH,
    )
  })

  it.each([
    `multisig ${ALICE} ${PURE_U64} --threshold 2`,
    `proxy ${ALICE} --proxy-type 0 ${PURE}`,
    `derivative ${ALICE} 0`,
    `soft ${ALICE} /1`,
    `convert ${ALICE}`,
  ])('a chain with 20-byte accounts refuses address %s', (args) =>
    expect(moonbeam.cli.failing(`address ${args}`)).toMatch(/20-byte accounts/),
  )

  it('every chain has its kind and its widths', () => {
    for (const file of corpusFiles('metadata')) {
      const runtime = lib.loadRuntime(corpusBytes(`metadata/${file}`))
      const { chain, blockNumberBits } = accountRules(runtime)
      const isRelay = /^(polkadot|kusama|rococo|westend)-/.test(file)
      const on = /^(aleph|avail|node-subtensor)/.test(file) ? undefined : isRelay ? 'relay' : 'parachain'
      const length = /^(moonbeam|mythos)/.test(file) ? 20 : 32
      expect([chain.on, chain.length, blockNumberBits], file).toEqual([on, length, 32])
    }
    expect(accountRules(hub.runtime).proxyTypes.Governance).toBe(7)
  })

  it("polkadot-js's spellings of a location give the same account", () => {
    const { metadata, runtime } = chainOf('polkadot-1004001-v15')
    const registry = new TypeRegistry()
    registry.setMetadata(new Metadata(registry, metadata))
    const codec = runtime.type('VersionedLocation')
    for (const location of LOCATIONS) {
      const bytes = codec.encode(tag('V4', location))
      const theirs = registry.createType('XcmVersionedLocation', bytes)
      for (const form of [theirs.toJSON(), theirs.toHuman(), lib.toJson(codec, codec.decode(bytes))])
        expect(outcomeOf(form), JSON.stringify(form)).toBe(outcomeOf(location))
    }
  })

  const codeFile = join(process.env.SUBSCALE_RUNTIMES ?? '', 'runtime_code_10260000.json')
  it.skipIf(!existsSync(codeFile))(
    'Polkadot Asset Hub gives and refuses the same accounts (needs runtime_code_10260000.json in SUBSCALE_RUNTIMES)',
    async () => {
      const wasm = JSON.parse(readFileSync(codeFile, 'utf8')).code
      const { args, result } = hub.runtime.api('LocationToAccountApi', 'convert_location')
      const { chain } = accountRules(hub.runtime)
      const task = {
        id: 0,
        wasm,
        mockSignatureHost: 0,
        allowUnresolvedImports: true,
        runtimeLogLevel: 0,
        storageProofSize: 0,
      }
      for (const location of LOCATIONS) {
        const input = toHex(args.encode({ location: tag('V5', location) }))
        const { Call } = await run_task(
          { ...task, calls: [['LocationToAccountApi_convert_location', [input]]] },
          { getStorage: async () => undefined },
        )
        const { type, value } = result.decode(Call.result)
        expect
          .soft(outcomeOf(location, chain), input)
          .toBe(type === 'Ok' ? toHex(lib.decodeAddress(value).accountId) : 'unsupported')
      }
    },
    600_000,
  )
})
