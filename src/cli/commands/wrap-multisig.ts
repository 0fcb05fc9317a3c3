import { accountWriter } from '../../block/origin'
import { toHex } from '../../core/hex'
import { contextOf } from '../../metadata/runtime'
import { accountOf, chainAccountOf } from '../accounts'
import { bytesOf, integerOf, textOf } from '../arguments'
import { type ChainOptions, typingOf } from '../chain'
import { type CommonOptions, runtimeOf } from '../command'
import { about, misuse, refuse } from '../failure'
import { callOf } from '../lookup'
import { factLines, pendingLines, weightLines } from '../multisig/guide'
import { type Job, jobOf } from '../multisig/job'
import {
  pendingKey,
  pendingOf,
  type Step,
  stepAfter,
  type Timepoint,
  timepointOf,
  timepointText,
} from '../multisig/pending'
import { weightOf, weightQuery, weightText, zeroWeight } from '../multisig/weight'
import { report, tell, warn } from '../output'
import { argumentsOf } from '../wrapping'

type Options = CommonOptions &
  ChainOptions &
  Partial<Record<'approver' | 'pending' | 'timepoint' | 'weight' | 'callHash', string>> & {
    signatories: string[]
    threshold: string
    step?: Step
    plan?: boolean
    withCall?: boolean
  }

interface Approval {
  step: Step | 'only'
  timepoint?: Timepoint
  weight?: unknown
}

function givenJob(options: Options, call?: string, args?: string): Job {
  if ((call === undefined) === (options.callHash === undefined)) misuse('Give either a call or --call-hash')
  const runtime = runtimeOf(options)
  const typing = typingOf(runtime, options)
  const signatories = options.signatories
    .flatMap((list) => textOf(list).split(/[\s,]+/))
    .filter(Boolean)
    .map((signatory, i) => {
      const given = accountOf(options, signatory)
      typing.onAddress?.(given)
      return about(`Signatory ${i + 1}`, () => chainAccountOf(options, given))
    })
  const subject =
    call === undefined
      ? { hash: about('--call-hash', () => bytesOf(options.callHash as string)) }
      : { call: callOf(typing, call, args) }
  return jobOf(runtime, signatories, integerOf('--threshold', options.threshold), subject)
}

const jsonOfJob = (job: Job): object => ({
  multisig: job.account,
  threshold: job.threshold,
  signatories: job.signatories,
  callHash: job.callHash,
  ...(job.threshold > 1 && { storageKey: pendingKey(job), weightQuery: weightQuery(job) }),
})

function lacking(job: Job, guide: string[], message: string): never {
  tell([...factLines(job), ...guide])
  return misuse(message)
}

function progressOf(options: Options, job: Job, approver: string): Approval {
  const { step, pending: answer, timepoint } = options
  if (answer !== undefined) {
    const pending = about('--pending', () => pendingOf(job, answer))
    const next = stepAfter(job, approver, pending, step)
    if (!pending && !step)
      warn('Nothing waits on chain, so this opens the call. If it has run before, it would run again')
    return { step: next, timepoint: pending?.when }
  }
  if (!step) lacking(job, pendingLines(job), "Give the node's answer as --pending, or name the --step")
  if (step === 'first')
    return timepoint === undefined ? { step } : misuse('The first approval takes no --timepoint')
  if (step === 'middle' && job.threshold === 2)
    refuse('A threshold of 2 has no middle approval: the second is the last')
  if (timepoint === undefined)
    lacking(job, pendingLines(job), `--step ${step} needs the timepoint: give --pending or --timepoint`)
  return { step, timepoint: about('--timepoint', () => timepointOf(timepoint)) }
}

function approvalOf(options: Options, job: Job, approver: string): Approval {
  if (job.threshold === 1) {
    const needless = (['step', 'pending', 'timepoint', 'weight'] as const).find((flag) => flag in options)
    return needless
      ? misuse(`With a threshold of 1 the call runs at once, and takes no --${needless}`)
      : { step: 'only' }
  }
  const progress = progressOf(options, job, approver)
  // An earlier step takes a weight too, so that all signatories can run one command line.
  const given = options.weight
  const weight = given === undefined ? undefined : about('--weight', () => weightOf(job, given))
  if (progress.step !== 'last') return progress
  if (weight === undefined) lacking(job, weightLines(job), 'This is the last approval, which needs --weight')
  return { ...progress, weight }
}

function callName({ step }: Approval, withCall?: boolean): string {
  if (step === 'only') return 'as_multi_threshold_1'
  if (step === 'cancel') return 'cancel_as_multi'
  return step === 'last' || withCall ? 'as_multi' : 'approve_as_multi'
}

function encodeApproval(job: Job, name: string, approver: string, approval: Approval): Uint8Array {
  const { runtime, pallet } = job
  const wanted = argumentsOf(runtime, pallet, name)
  if (wanted.has('call') && !job.call) misuse(`${pallet}.${name} needs the call itself, not --call-hash`)
  const known = {
    threshold: job.threshold,
    other_signatories: job.signatories.filter((signatory) => signatory !== approver),
    maybe_timepoint: approval.timepoint,
    timepoint: approval.timepoint,
    call: job.call,
    call_hash: job.callHash,
    store_call: false,
    // The pallet looks at it only when it runs the call, and charges for it up front.
    max_weight: approval.weight ?? zeroWeight(job),
  }
  const args = Object.entries(known).filter(([argument]) => wanted.has(argument))
  return runtime.call(pallet, name).encode(Object.fromEntries(args))
}

export function wrapMultisig(options: Options, call?: string, args?: string): void {
  const job = givenJob(options, call, args)
  const guide = (): string[] => (job.threshold > 1 ? [...pendingLines(job), ...weightLines(job)] : [])
  if (options.plan) {
    const signatories = job.signatories.map((signatory, i) => [i ? '' : 'Signatories', signatory])
    report(
      options,
      () => jsonOfJob(job),
      () => [...factLines(job, signatories), ...guide()],
    )
    return
  }
  const given = options.approver ?? misuse('Give --approver, the signatory who takes this step, or --plan')
  const approver = accountWriter(contextOf(job.runtime))(
    about('--approver', () => chainAccountOf(options, given)),
  )
  if (!job.signatories.includes(approver))
    refuse(`${approver} is not among --signatories, which must list all of them, the approver too`)
  const approval = approvalOf(options, job, approver)
  const name = callName(approval, options.withCall)
  const hex = toHex(encodeApproval(job, name, approver, approval))
  const { step, timepoint, weight } = approval
  report(
    options,
    () => ({ hex, ...jsonOfJob(job), approver, ...approval }),
    () => [hex],
  )
  if (options.json) return
  tell([
    ...factLines(job, [
      ['Step', `${step === 'cancel' ? 'cancellation' : `${step} approval`}, as ${job.pallet}.${name}`],
      ['Approver', approver],
      ...(timepoint ? [['Timepoint', timepointText(timepoint)]] : []),
      ...(weight === undefined ? [] : [['Weight', weightText(weight)]]),
    ]),
    ...(step === 'first' || step === 'middle' ? ['', 'Once this is on chain:', ...guide()] : []),
  ])
}
