import { type Command, Option } from 'commander'
import { formatAccount } from '../../address/account'
import {
  derivativeAccount,
  multisigAccount,
  palletAccount,
  pureProxyAccount,
  sovereignAccount,
} from '../../address/derived'
import { locationAccount } from '../../address/location'
import { MAPPINGS } from '../../address/mapping'
import { toHex } from '../../core/hex'
import { derivePublicKey } from '../../keys/sr25519'
import { proxyTypesOf } from '../../metadata/account-rules'
import { findSpelt } from '../../metadata/spelling'
import { accountOf, chainAccountOf, locationOf, rulesOf } from '../accounts'
import { bigIntegerOf, integerOf, optionalBytes } from '../arguments'
import { accountLengthOf, action, define, networkOption, prefixOf, runtimeOf } from '../command'
import { refuse } from '../failure'
import { report, warn } from '../output'
import { type ConvertOptions, convertAccount } from './address-convert'

type Options = ConvertOptions &
  Record<'threshold' | 'proxyType' | 'index' | 'blockNumber' | 'extrinsicIndex' | 'length', string> & {
    sibling?: boolean
    child?: boolean
    blockNumberBits?: string
    subAccount?: string
  }

const ALICE = '5GrwvaEF5zXb26Fz9rcQpDWS57CtERHpNehXCPcNoHGKutQY'
const BOB = '5FHneW46xGXgs5mUiveU4sbTyGBzmstUspZC92UhjJM694ty'

function proxyTypeIndex(options: Options): number {
  if (/^\d/.test(options.proxyType)) return integerOf('--proxy-type', options.proxyType)
  const types =
    proxyTypesOf(runtimeOf(options)) ??
    refuse("The metadata has no Proxy.create_pure, so give --proxy-type as its variant's index")
  return findSpelt(types, 'proxy type', options.proxyType).index
}

function sovereignSide(options: Options): 'relay' | 'sibling' {
  if (options.sibling || options.child) return options.sibling ? 'sibling' : 'relay'
  const { on } = rulesOf(options).chain
  if (options.metadata && !on)
    warn(
      "The metadata is of no relay chain or parachain. This is a relay chain's form; --sibling gives the other",
    )
  return on === 'parachain' ? 'sibling' : 'relay'
}

export function addAddress(program: Command): void {
  const address = define(
    program,
    'address',
    'convert addresses and derive accounts',
    `address convert ${ALICE} --network polkadot`,
  )
  const add = <A extends unknown[]>(
    usage: string,
    description: string,
    example: string,
    derive: (options: Options, ...args: A) => Uint8Array,
  ): Command =>
    define(address, usage, description, `address ${example}`)
      .addOption(networkOption())
      .action(
        action((options: Options, ...args: A) => {
          const id = derive(options, ...args)
          const text = formatAccount(id, prefixOf(options))
          report(
            options,
            () => ({ address: text, accountId: toHex(id) }),
            () => [text],
          )
        }),
      )
  const lengthOption = (): Option =>
    new Option(
      '--length <bytes>',
      "the length of the chain's accounts (default: the metadata's, else 32)",
    ).choices(['32', '20'])
  const lengthOf = (options: Options): 20 | 32 =>
    options.length ? (Number(options.length) as 20 | 32) : accountLengthOf(options)

  add(
    'convert <address>',
    'an address, hex account or ecdsa public key on another network; --json adds the hex',
    `convert ${ALICE} --network kusama`,
    convertAccount,
  )
    .addOption(
      new Option(
        '--mapping <rule>',
        'from 20 bytes to 32, or back (default: revive, from 20 bytes, where the chain has that pallet)',
      ).choices(MAPPINGS),
    )
    .addOption(new Option('--length <bytes>', 'the length of the result').choices(['32', '20']))

  add(
    'multisig <signatories...>',
    'a multisig account',
    `multisig ${ALICE} ${BOB} --threshold 2`,
    (options, signatories: string[]) =>
      multisigAccount(
        signatories.map((signatory) => chainAccountOf(options, signatory)),
        integerOf('--threshold', options.threshold),
      ),
  ).requiredOption('--threshold <count>', 'how many must approve')

  add(
    'sovereign <para-id>',
    "a parachain's account on the relay chain or a sibling",
    'sovereign 2034 --network polkadot',
    (options, id: string) =>
      sovereignAccount(integerOf('The parachain id', id), sovereignSide(options), lengthOf(options)),
  )
    .option('--sibling', "on another parachain (default with a parachain's metadata)")
    .addOption(new Option('--child', 'on the relay chain (default otherwise)').conflicts('sibling'))
    .addOption(lengthOption())

  add(
    'location <location>',
    'the account of an XCM location: JSON, or parent, sibling:ID or child:ID, then /ACCOUNT, /pallet:INDEX or /treasury',
    `location sibling:1000/${ALICE}`,
    (options, location: string) =>
      locationAccount(locationOf(location), { ...rulesOf(options).chain, length: lengthOf(options) }),
  ).addOption(lengthOption())

  add('pallet <id>', "a pallet's account", 'pallet py/trsry --network polkadot', (options, id: string) =>
    palletAccount(id.replace(/^[\da-f]{16}$/i, '0x$&'), {
      subAccount: optionalBytes('--sub-account', options.subAccount),
      length: lengthOf(options),
    }),
  )
    .option('--sub-account <hex>', 'the SCALE bytes of a sub-account')
    .addOption(lengthOption())

  add(
    'proxy <spawner>',
    'a pure proxy account',
    `proxy ${ALICE} --proxy-type 0 --block-number 100 --extrinsic-index 2`,
    (options, spawner: string) =>
      pureProxyAccount({
        spawner: chainAccountOf(options, spawner),
        proxyType: proxyTypeIndex(options),
        index: integerOf('--index', options.index),
        blockNumber: bigIntegerOf('--block-number', options.blockNumber),
        blockNumberBits: options.blockNumberBits
          ? (Number(options.blockNumberBits) as 32 | 64)
          : rulesOf(options).blockNumberBits,
        extrinsicIndex: integerOf('--extrinsic-index', options.extrinsicIndex),
      }),
  )
    .requiredOption('--proxy-type <type>', "its variant's index or, with metadata, its name")
    .requiredOption(
      '--block-number <number>',
      "the block that created it; on both Asset Hubs and Polkadot People, the relay chain's",
    )
    .requiredOption('--extrinsic-index <index>', 'the position of the creating extrinsic in that block')
    .option('--index <index>', 'the index argument of create_pure', '0')
    .addOption(
      new Option(
        '--block-number-bits <bits>',
        "the width of block numbers (default: the metadata's, else 32)",
      ).choices(['32', '64']),
    )

  add(
    'derivative <address> <index>',
    'the account of Utility.as_derivative',
    `derivative ${ALICE} 0`,
    (options, account: string, index: string) =>
      derivativeAccount(chainAccountOf(options, account), integerOf('The index', index)),
  )

  add(
    'soft <address> <path>',
    'an sr25519 address down soft junctions, without its secret',
    `soft ${ALICE} /deposits/1`,
    (options, account: string, path: string) =>
      accountLengthOf(options) === 20 && !options.network
        ? refuse('This chain has 20-byte accounts, and no sr25519 keys. For another chain, give --network')
        : derivePublicKey(accountOf(options, account), path),
  )
}
