import { blake2b } from '@noble/hashes/blake2.js'
import { knownGenesis } from '@polkadot/networks/defaults'
import * as specs from '@substrate/connect-known-chains'
import registry from '@substrate/ss58-registry'
import { loadRuntime, toHex } from 'subscale'
import { KNOWN_CHAINS } from 'subscale/review'
import { expect, it } from 'vitest'
import { commandIn } from '../support/cli'
import { corpusBytes, corpusFiles, describeCorpus } from '../support/corpus'
import { ALICE } from '../support/fixtures'

const chainOf = (id) => KNOWN_CHAINS.find((chain) => chain.id === id)
const hashOf = (hex) => toHex(blake2b(Buffer.from(hex.slice(2), 'hex'), { dkLen: 32 }))

it('gives each chain its own id and genesis hash', () => {
  for (const key of ['id', 'genesisHash'])
    expect(new Set(KNOWN_CHAINS.map((chain) => chain[key])).size).toBe(KNOWN_CHAINS.length)
  for (const { genesisHash } of KNOWN_CHAINS) expect(genesisHash).toMatch(/^0x[0-9a-f]{64}$/)
})

it.each([
  ['polkadot', specs.polkadot],
  ['polkadot-asset-hub', specs.polkadot_asset_hub],
  ['polkadot-bridge-hub', specs.polkadot_bridge_hub],
  ['polkadot-collectives', specs.polkadot_collectives],
  ['polkadot-people', specs.polkadot_people],
  ['kusama', specs.ksmcc3],
  ['kusama-asset-hub', specs.ksmcc3_asset_hub],
  ['kusama-bridge-hub', specs.ksmcc3_bridge_hub],
  ['kusama-people', specs.ksmcc3_people],
  ['westend', specs.westend2],
  ['westend-asset-hub', specs.westend2_asset_hub],
  ['westend-bridge-hub', specs.westend2_bridge_hub],
  ['westend-collectives', specs.westend2_collectives],
  // Not Westend People: this package's spec has another genesis than the one that wallets use.
  ['old-paseo', specs.paseo],
])('%s agrees with its chain spec', (id, text) => {
  const { genesis, properties } = JSON.parse(text)
  const { genesisHash, token, prefixes } = chainOf(id)
  const header = `0x${'00'.repeat(33)}${genesis.stateRootHash.slice(2)}${hashOf('0x00').slice(2)}00`
  expect(genesisHash).toBe(hashOf(header))
  expect(token).toEqual({ decimals: properties.tokenDecimals, tokenSymbol: properties.tokenSymbol })
  expect(prefixes).toContain(properties.ss58Format ?? 42)
})

it.each([
  ...['acala', 'astar', 'basilisk', 'bifrost-kusama', 'centrifuge', 'karura', 'mythos'].map((id) => [id, id]),
  ['bifrost-polkadot', 'bifrost'],
  ['hydration', 'hydradx'],
  ['interlay', 'interlay-parachain'],
  ['kusama-encointer', 'encointer'],
])('%s has the genesis hash that polkadot-js knows', (id, network) =>
  expect(chainOf(id).genesisHash).toBe(knownGenesis[network][0]),
)

it.each([
  ...[
    'acala',
    'astar',
    'basilisk',
    'centrifuge',
    'interlay',
    'karura',
    'kintsugi',
    'moonbeam',
    'moonriver',
    'mythos',
  ].map((id) => [id, id]),
  ['bifrost-polkadot', 'bifrost'],
  ['bifrost-kusama', 'bifrost'],
  ['hydration', 'hydradx'],
])('%s agrees with the SS58 registry', (id, network) => {
  const { prefix, symbols, decimals, standardAccount } = registry.find((entry) => entry.network === network)
  expect(chainOf(id).token).toEqual({ decimals: decimals[0], tokenSymbol: symbols[0] })
  expect(chainOf(id).prefixes.at(-1)).toBe(standardAccount === 'secp256k1' ? undefined : prefix)
})

it('--network takes a known chain', () => {
  const cli = commandIn()
  const convert = (network) => `address convert ${ALICE} --network ${network}`
  for (const [name, prefix] of Object.entries({ Acala: 10, hydration: 0, 'kusama-people': 2, westend: 42 }))
    expect(cli.ok(convert(name))).toBe(cli.ok(convert(prefix)))
  expect(cli.failing(convert('moonbeam'))).toMatch(/Moonbeam has accounts of 20 bytes/)
  expect(cli.failing(convert('acalla'))).toMatch(/acala/)
})

describeCorpus('real metadata', () => {
  it('key inspect lists no SS58 address for a chain of 20-byte accounts', () => {
    const others = (chain) =>
      JSON.parse(
        commandIn({ 'chain.scale': corpusBytes(`metadata/${chain}.scale`) }).ok(
          'key inspect --json --metadata chain.scale',
          {
            env: { SUBSCALE_SECRET: 'bottom drive obey lake curtain smoke basket hold race lonely fit walk' },
          },
        ),
      ).otherWallets
    expect(others('moonbeam-4001-v15')).toBeUndefined()
    expect(others('astar-94-v15')).toHaveLength(6)
  })

  it.each([
    ...['polkadot', 'kusama', 'westend', 'acala', 'astar', 'interlay', 'moonbeam', 'mythos'].map((id) => [
      id,
      id,
    ]),
    ['polkadot-asset-hub', 'statemint'],
    ['kusama-asset-hub', 'statemine'],
    ['polkadot-bridge-hub', 'bridge-hub-polkadot'],
    ['hydration', 'hydradx'],
    ['hyperbridge-nexus', 'nexus'],
  ])('has the spec name and a prefix of %s', (id, start) => {
    const { specNames, prefixes } = chainOf(id)
    const files = corpusFiles('metadata').filter((file) => file.startsWith(start))
    expect(files).not.toEqual([])
    for (const file of files) {
      const runtime = loadRuntime(corpusBytes(`metadata/${file}`))
      expect(specNames).toContain(runtime.constant('System', 'Version').spec_name)
      if (prefixes.length) expect(prefixes).toContain(runtime.constant('System', 'SS58Prefix'))
    }
  })
})
