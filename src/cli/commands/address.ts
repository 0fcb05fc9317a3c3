import { type Command, Option } from 'commander'
import { formatAccount, toAccountId } from '../../address/account'
import {
  derivativeAccount,
  multisigAccount,
  palletAccount,
  pureProxyAccount,
  sovereignAccount,
} from '../../address/derived'
import { toHex } from '../../core/hex'
import { derivePublicKey } from '../../keys/sr25519'
import type { Runtime } from '../../metadata/runtime'
import { findSpelt } from '../../metadata/spelling'
import { resolveShape } from '../../scale/shape'
import { accountOf, integerOf, optionalBytes } from '../arguments'
import {
  accountLengthOf,
  action,
  type CommonOptions,
  define,
  networkOption,
  prefixOf,
  runtimeOf,
} from '../command'
import { refuse } from '../failure'
import { report } from '../output'

type Options = CommonOptions &
  Record<'threshold' | 'proxyType' | 'index' | 'blockNumber' | 'extrinsicIndex' | 'length', string> & {
    sibling?: boolean
    subAccount?: string
  }

const ALICE = '5GrwvaEF5zXb26Fz9rcQpDWS57CtERHpNehXCPcNoHGKutQY'
const BOB = '5FHneW46xGXgs5mUiveU4sbTyGBzmstUspZC92UhjJM694ty'

function proxyTypeIndex(runtime: Runtime, name: string): number {
  const shape = resolveShape(runtime.type('ProxyType').shape)
  return shape.kind === 'enum'
    ? findSpelt(shape.variants, 'proxy type', name).index
    : refuse("Give --proxy-type as its variant's index")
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
    'an address or hex account on another network; --json adds the hex',
    `convert ${ALICE} --network kusama`,
    (_, account: string) => toAccountId(accountOf(account)),
  )

  add(
    'multisig <signatories...>',
    'a multisig account',
    `multisig ${ALICE} ${BOB} --threshold 2`,
    (options, signatories: string[]) =>
      multisigAccount(signatories.map(accountOf), integerOf('--threshold', options.threshold)),
  ).requiredOption('--threshold <count>', 'how many must approve')

  add(
    'sovereign <para-id>',
    "a parachain's account on the relay chain or a sibling",
    'sovereign 2034 --network polkadot',
    (options, id: string) =>
      sovereignAccount(
        integerOf('The parachain id', id),
        options.sibling ? 'sibling' : 'relay',
        lengthOf(options),
      ),
  )
    .option('--sibling', 'on another parachain, not on the relay chain')
    .addOption(lengthOption())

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
        spawner: accountOf(spawner),
        proxyType: /^\d/.test(options.proxyType)
          ? integerOf('--proxy-type', options.proxyType)
          : proxyTypeIndex(runtimeOf(options), options.proxyType),
        index: integerOf('--index', options.index),
        blockNumber: integerOf('--block-number', options.blockNumber),
        extrinsicIndex: integerOf('--extrinsic-index', options.extrinsicIndex),
      }),
  )
    .requiredOption('--proxy-type <type>', "its variant's index or, with metadata, its name")
    .requiredOption(
      '--block-number <number>',
      "the block that created it; on Polkadot Asset Hub, the relay chain's",
    )
    .requiredOption('--extrinsic-index <index>', 'the position of the creating extrinsic in that block')
    .option('--index <index>', 'the index argument of create_pure', '0')

  add(
    'derivative <address> <index>',
    'the account of Utility.as_derivative',
    `derivative ${ALICE} 0`,
    (_, account: string, index: string) =>
      derivativeAccount(accountOf(account), integerOf('The index', index)),
  )

  add(
    'soft <address> <path>',
    'an sr25519 address down soft junctions, without its secret',
    `soft ${ALICE} /deposits/1`,
    (_, account: string, path: string) => derivePublicKey(accountOf(account), path),
  )
}
