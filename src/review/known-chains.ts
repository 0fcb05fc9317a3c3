import type { Hex } from '../core/hex'
import type { Token } from './amounts'

/** A chain that is known by its genesis hash. */
export interface KnownChain {
  /** As `--chain` takes it. */
  id: string
  name: string
  genesisHash: Hex
  /** Each that its runtime has had, today's first. */
  specNames: readonly string[]
  /** The SS58 prefixes that are its own, today's first. Empty where accounts have 20 bytes. */
  prefixes: readonly number[]
  token: Token
  /** Where XCM finds its token: 0 on a relay chain, 1 on a chain that uses its relay chain's. */
  tokenParents?: 0 | 1
}

/** The chains that a review calls by name. */
export const KNOWN_CHAINS: readonly KnownChain[] = [
  {
    id: 'polkadot',
    name: 'Polkadot',
    genesisHash: '0x91b171bb158e2d3848fa23a9f1c25182fb8e20313b2c1eb49219da7a70ce90c3',
    specNames: ['polkadot'],
    prefixes: [0],
    token: { decimals: 10, tokenSymbol: 'DOT' },
    tokenParents: 0,
  },
  {
    id: 'kusama',
    name: 'Kusama',
    genesisHash: '0xb0a8d493285c2df73290dfb7e61f870f17b41801197a149ca93654499ea3dafe',
    specNames: ['kusama'],
    prefixes: [2],
    token: { decimals: 12, tokenSymbol: 'KSM' },
    tokenParents: 0,
  },
  {
    id: 'polkadot-asset-hub',
    name: 'Polkadot Asset Hub',
    genesisHash: '0x68d56f15f85d3136970ec16946040bc1752654e906147f7e43e9d539d7c3de2f',
    specNames: ['statemint'],
    prefixes: [0],
    token: { decimals: 10, tokenSymbol: 'DOT' },
    tokenParents: 1,
  },
]
