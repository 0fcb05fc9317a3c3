import { type Command, Option } from 'commander'
import { accountWriter } from '../../block/origin'
import { toHex } from '../../core/hex'
import { contextOf } from '../../metadata/runtime'
import { encodeNamedCall } from '../../metadata/typed-json'
import { accountOf, chainAccountOf } from '../accounts'
import { type ChainOptions, typingOf, withChain } from '../chain'
import { action, type CommonOptions, define, runtimeOf } from '../command'
import { about } from '../failure'
import { callOf } from '../lookup'
import { STEPS } from '../multisig/pending'
import { report } from '../output'
import { wrappingPallet } from '../wrapping'
import { wrapMultisig } from './wrap-multisig'

type ProxyOptions = CommonOptions & ChainOptions & { real: string; proxyType?: string }

function wrapProxy(options: ProxyOptions, call: string, args?: string): void {
  const runtime = runtimeOf(options)
  const typing = typingOf(runtime, options)
  const pallet = wrappingPallet(runtime, 'Proxy', 'proxy', 'real')
  const given = accountOf(options, options.real)
  const real = accountWriter(contextOf(runtime))(about('--real', () => chainAccountOf(options, given)))
  typing.onAddress?.(given)
  const inner = toHex(callOf(typing, call, args))
  const hex = toHex(
    encodeNamedCall({ runtime }, `${pallet}.proxy`, {
      real,
      force_proxy_type: options.proxyType ?? null,
      call: inner,
    }),
  )
  report(
    options,
    () => ({ hex, real }),
    () => [hex],
  )
}

export function addWrap(program: Command): void {
  const multisig = 'wrap multisig @call.hex --signatories ALICE,BOB,CAROL --threshold 2'
  const proxy = `wrap proxy Staking.chill --real ADDRESS --proxy-type Staking`
  const wrap = define(program, 'wrap', 'wrap a call for a multisig or a proxy', `${multisig} --plan`, proxy)

  withChain(
    define(
      wrap,
      'multisig [call] [args]',
      "print the call by which one signatory approves a multisig's call, or cancels it",
      `${multisig} --plan`,
      `${multisig} --approver ALICE --step first`,
      `${multisig} --approver BOB --pending @pending.json --weight @weight.json`,
    ),
  )
    .requiredOption(
      '--signatories <addresses>',
      'all of them, in any order: separated by commas, or a @FILE of lines',
      (list, before: string[] = []) => [...before, list],
    )
    .requiredOption('--threshold <count>', 'how many must approve')
    .addOption(
      new Option('--plan', 'only show the account, the call hash and what to ask a node').conflicts([
        'step',
        'pending',
        'timepoint',
        'weight',
      ]),
    )
    .option('--approver <address>', 'the signatory who takes this step; under a proxy, the real account')
    .option('--pending <answer>', "the node's Multisig.Multisigs value, which gives the step and timepoint")
    .addOption(new Option('--step <step>', 'checked against --pending, where that is given').choices(STEPS))
    .addOption(
      new Option('--timepoint <block-index>', 'of the first approval, such as 17844552-2').conflicts(
        'pending',
      ),
    )
    .option('--weight <answer>', "for the last approval: the node's answer, or REF_TIME/PROOF_SIZE")
    .option('--with-call', 'put the whole call in an earlier approval too, so that its signer sees it')
    .option('--call-hash <hex>', 'in place of the call, to cancel or for an earlier approval')
    .option('--genesis-hash <hex>', "the hash of the chain's block 0")
    .action(action(wrapMultisig))

  withChain(define(wrap, 'proxy <call> [args]', 'print the call by which a proxy acts for an account', proxy))
    .requiredOption('--real <address>', 'the account that the call acts as')
    .option(
      '--proxy-type <name>',
      "which of the signer's proxy types to use (default: the chain takes the first)",
    )
    .option('--genesis-hash <hex>', "the hash of the chain's block 0")
    .action(action(wrapProxy))
}
