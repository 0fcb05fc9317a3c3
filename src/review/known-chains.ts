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

const idOf = (name: string): string => name.toLowerCase().replace(/ /g, '-')

function chain(
  name: string,
  genesisHash: Hex,
  specName: string,
  prefixes: number[],
  tokenSymbol: string,
  decimals: number,
): KnownChain {
  return {
    id: idOf(name),
    name,
    genesisHash,
    specNames: [specName],
    prefixes,
    token: { decimals, tokenSymbol },
  }
}

/** System chains have the token and the prefixes of their relay chain. */
function withSystemChains(
  relay: KnownChain,
  rows: [role: string, genesisHash: Hex, specName: string][],
): KnownChain[] {
  return [
    { ...relay, tokenParents: 0 },
    ...rows.map(([role, genesisHash, specName]): KnownChain => {
      const name = `${relay.name} ${role}`
      return { ...relay, id: idOf(name), name, genesisHash, specNames: [specName], tokenParents: 1 }
    }),
  ]
}

// A spec name or a prefix that chains share is attributed to the first of them, so Polkadot's lead.
// biome-ignore format: a table, with one chain a line
const listChains = (): KnownChain[] => [
  ...withSystemChains(chain('Polkadot', '0x91b171bb158e2d3848fa23a9f1c25182fb8e20313b2c1eb49219da7a70ce90c3', 'polkadot', [0], 'DOT', 10), [
    ['Asset Hub', '0x68d56f15f85d3136970ec16946040bc1752654e906147f7e43e9d539d7c3de2f', 'statemint'],
    ['Bridge Hub', '0xdcf691b5a3fbe24adc99ddc959c0561b973e329b1aef4c4b22e7bb2ddecb4464', 'bridge-hub-polkadot'],
    ['Collectives', '0x46ee89aa2eedd13e988962630ec9fb7565964cf5023bb351f2b6b25c1b68b0b2', 'collectives'],
    ['People', '0x67fa177a097bfa18f77ea95ab56e9bcdfeb0e5b8a40e46298bb93e16b6fc5008', 'people-polkadot'],
    ['Coretime', '0xefb56e30d9b4a24099f88820987d0f45fb645992416535d87650d98e00f46fc4', 'coretime-polkadot'],
  ]),
  chain('Acala', '0xfc41b9bd8ef8fe53d58c7ea67c794c7ec9a73daf05e6d54b14ff6342c99ba64c', 'acala', [10], 'ACA', 12),
  chain('Astar', '0x9eb76c5184c4ab8679d2d5d819fdf90b9c001403e9e17da2e14b6d8aec4029c6', 'astar', [5], 'ASTR', 18),
  chain('Bifrost Polkadot', '0x262e1b2ad728475fd6fe88e62d34c200abe6fd693931ddad144059b1eb884e5b', 'bifrost_polkadot', [0, 6], 'BNC', 12),
  chain('Centrifuge', '0xb3db41421702df9a7fcac62b53ffeac85f7853cc4e689e0b93aeb3db18c09d82', 'centrifuge', [36], 'CFG', 18),
  chain('Hydration', '0xafdc188f45c71dacbaa0b62e16a91f726c7b8699a9748cdf715459de6b7f366d', 'hydradx', [0, 63], 'HDX', 12),
  chain('Hyperbridge Nexus', '0x61ea8a51fd4a058ee8c0e86df0a89cc85b8b67a0a66432893d09719050c9f540', 'nexus', [0, 42], 'BRIDGE', 12),
  chain('Interlay', '0xbf88efe70e9e0e916416e8bed61f2b45717f517d7f3523e33c7b001e5ffcbc72', 'interlay-parachain', [2032], 'INTR', 10),
  chain('Moonbeam', '0xfe58ea77779b7abda7da4ec526d14db9b1e9cd40a217c34892af80a9b332b76d', 'moonbeam', [], 'GLMR', 18),
  chain('Mythos', '0xf6ee56e9c5277df5b4ce6ae9983ee88f3cbed27d31beeb98f9f84f997a1ab0b9', 'mythos', [], 'MYTH', 18),
  ...withSystemChains(chain('Kusama', '0xb0a8d493285c2df73290dfb7e61f870f17b41801197a149ca93654499ea3dafe', 'kusama', [2], 'KSM', 12), [
    ['Asset Hub', '0x48239ef607d7928874027a43a67689209727dfb3d3dc5e5b03a39bdc2eda771a', 'statemine'],
    ['Bridge Hub', '0x00dcb981df86429de8bbacf9803401f09485366c44efbf53af9ecfab03adc7e5', 'bridge-hub-kusama'],
    ['People', '0xc1af4cb4eb3918e5db15086c0cc5ec17fb334f728b7c65dd44bfe1e174ff8b3f', 'people-kusama'],
    ['Coretime', '0x638cd2b9af4b3bb54b8c1f0d22711fc89924ca93300f0caf25a580432b29d050', 'coretime-kusama'],
    ['Encointer', '0x7dd99936c1e9e6d1ce7d90eb6f33bea8393b4bf87677d675aa63c9cb3e8c5b5b', 'encointer-parachain'],
  ]),
  chain('Basilisk', '0xa85cfb9b9fd4d622a5b28289a02347af987d8f73fa3108450e2b4a11c1ce5755', 'basilisk', [10041], 'BSX', 12),
  chain('Bifrost Kusama', '0x9f28c6a68e0fc9646eff64935684f6eeeece527e37bbe1f213d22caa1d9d6bed', 'bifrost', [0, 6], 'BNC', 12),
  chain('Karura', '0xbaf5aabe40646d11f0ee8abbdc64f4a4b7674925cba08e4a05ff9ebed6e2126b', 'karura', [8], 'KAR', 12),
  chain('Kintsugi', '0x9af9a64e6e4da8e3073901c3ff0cc4c3aad9563786d89daf6ad820b6e14a0b8b', 'kintsugi-parachain', [2092], 'KINT', 12),
  chain('Moonriver', '0x401a1f9dca3da46f5c4091016c8a2f26dcea05865116b286f60f668207d1474b', 'moonriver', [], 'MOVR', 18),
  chain('Shiden', '0xf1cf9022c7ebb34b162d5b5e34e705a5a740b2d0ecc1009fb89023e62a488108', 'shiden', [5], 'SDN', 18),
  ...withSystemChains(chain('Westend', '0xe143f23803ac50e8f6f8e62695d1ce9e4e1d68aa36c1cd2cfd15340213f3423e', 'westend', [42], 'WND', 12), [
    ['Asset Hub', '0x67f9723393ef76214df0118c34bbbd3dbebc8ed46a10973a8c969d48fe7598c9', 'westmint'],
    ['Bridge Hub', '0x0441383e31d1266a92b4cb2ddd4c2e3661ac476996db7e5844c52433b81fe782', 'bridge-hub-westend'],
    ['Collectives', '0x713daf193a6301583ff467be736da27ef0a72711b248927ba413f573d2b38e44', 'collectives-westend'],
    ['People', '0x1eb6fb0ba5187434de017a70cb84d4f47142df1d571d0ef9e7e1407f2b80b93c', 'people-westend'],
    ['Coretime', '0xf938510edee7c23efa6e9db74f227c827a1b518bffe92e2f6c9842dc53d38840', 'coretime-westend'],
  ]),
  ...withSystemChains(chain('Paseo', '0x374057be67b355151f271ff70c3db98308c62c8adc48dc6724b6a009a1a014fd', 'paseo', [42, 0], 'PAS', 10), [
    ['Asset Hub', '0xd6eec26135305a8ad257a20d003357284c8aa03d0bdb2b357ab0a22371e11ef2', 'asset-hub-paseo'],
    ['People', '0xe6c30d6e148f250b887105237bcaa5cb9f16dd203bf7b5b9d4f1da7387cb86ec', 'people-paseo'],
  ]),
  // Paseo's relay chain began again from another genesis in 2026.
  { ...chain('Old Paseo', '0x77afd6190f1554ad45fd0d31aee62aacc33c6db0ea801129acb813f913e0764f', 'paseo', [0, 42], 'PAS', 10), tokenParents: 0 },
]

/** The chains that a review calls by name. */
export const KNOWN_CHAINS: readonly KnownChain[] = /* @__PURE__ */ listChains()
