// Which inner calls succeeded, by the events of the calls around them.
//
// A wrapper reports after its inner calls have run, and a call that failed leaves no report. So the reports are read
// from the last to the first, and each says which to expect before it. Any other call may run calls that we cannot
// see, as XCM and contracts do, and their reports must never be taken for those of its neighbours.

import { toHex } from '../core/hex'
import { blake2b256 } from '../hash/blake2'
import type { Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import { type CallNode, callTree } from './call-tree'
import type { EventRecord } from './events'
import { wrappersOf } from './wrappers'

const REPORTS =
  /^(Item(Completed|Failed)|Batch(Completed|CompletedWithErrors|Interrupted)|IfElse(MainSuccess|FallbackCalled)|DispatchedAs|(Proxy|Multisig|Member)?Executed|NewMultisig|MultisigApproval|Sudid|SudoAsDone|WhitelistedCallDispatched)$/

interface Report {
  pallet: string
  name: string
  /** By position, as old runtimes do not name them. */
  fields: Untyped[]
}

function reportOf({ event: { type: pallet, value: event } }: EventRecord): Report {
  const { type: name, value } = event
  const isSingle = typeof value !== 'object' || value === null || 'type' in value
  return { pallet, name, fields: isSingle ? [value] : Object.values(value) }
}

function resultOf(report: Report | undefined): boolean | undefined {
  const result = report?.fields.find((field) => field?.type === 'Ok' || field?.type === 'Err')
  return result && result.type === 'Ok'
}

class Settler {
  readonly results = new Map<CallNode, boolean>()
  /** Whether the reports went against the calls. */
  isMismatched = false
  private readonly context: Context
  private readonly reports: Report[]
  /** Reads only each batch's last item, whose reports no neighbour's can have displaced. */
  private readonly isWary: boolean
  /** False inside a batch of a runtime that does not mark the end of each item. */
  private hasItemMarks = true
  private isLost = false

  constructor(context: Context, reports: readonly Report[], isWary: boolean) {
    this.context = context
    this.reports = [...reports]
    this.isWary = isWary
  }

  run(root: CallNode): this {
    this.settle(root, true)
    this.isMismatched ||= this.reports.length > 0
    return this
  }

  /** Gives up on the earlier reports, once it is unknown whose they are. */
  private loseTrack(): void {
    this.reports.length = 0
    this.isLost = true
  }

  private take({ call }: CallNode, ...names: (string | undefined)[]): Report | undefined {
    const last = this.reports.at(-1)
    if (last && last.pallet === call.type && names.includes(last.name)) return this.reports.pop()
    this.isMismatched ||= !this.isLost
    this.loseTrack()
    return undefined
  }

  /** Passes the reports of unseen calls. They reach back to the mark of the item before, unless they have marks too. */
  private passUnseen(): void {
    for (let last = this.reports.at(-1); last && !last.name.startsWith('Item'); last = this.reports.at(-1)) {
      if (last.name.startsWith('Batch')) this.loseTrack()
      else this.reports.pop()
    }
  }

  private settle(node: CallNode | undefined, success: boolean | undefined): void {
    if (node && success !== undefined) this.results.set(node, success)
    if (success === undefined) this.loseTrack()
    else if (success && node?.wrapper) this.settleInner(node)
    else if (this.hasItemMarks) this.passUnseen()
    else if (success && (!node || node.inner.length)) this.loseTrack()
  }

  private settleInner(node: CallNode): void {
    const [first, second] = node.inner
    switch (node.wrapper?.kind) {
      case 'passes':
        this.settle(first, true)
        break
      case 'reports':
        this.settle(first, resultOf(this.take(node, node.wrapper.event)))
        break
      case 'soleSigner':
        if (this.isOwnExecution(node)) this.reports.pop()
        this.settle(first, true)
        break
      case 'ifElse': {
        const report = this.take(node, 'IfElseMainSuccess', 'IfElseFallbackCalled')
        if (report?.name === 'IfElseFallbackCalled') this.settle(second, true)
        if (report) this.settle(first, report.name === 'IfElseMainSuccess')
        break
      }
      case 'multisig':
        this.settleMultisig(node)
        break
      default:
        this.settleBatch(node)
    }
  }

  /** Only newer runtimes report `as_multi_threshold_1`, so the last report may be of a multisig inside it. */
  private isOwnExecution({ inner: [inner] }: CallNode): boolean {
    const last = this.reports.at(-1)
    if (last?.name !== 'MultisigExecuted' || !inner) return false
    const [, , account, callHash] = last.fields
    if (inner.origin !== undefined) return inner.origin === account
    return callHash === toHex(blake2b256(this.context.codec(this.context.callShape()).encode(inner.call)))
  }

  private settleMultisig(node: CallNode): void {
    const report = this.take(node, 'NewMultisig', 'MultisigApproval', 'MultisigExecuted')
    if (!report) return
    // The event knows the account even where the caller's own is unknown.
    const account = report.fields[report.name === 'NewMultisig' ? 1 : 2]
    if (typeof account === 'string')
      node.inner = node.inner.map((inner) =>
        inner.origin === account ? inner : callTree(this.context, inner.call, account, inner.path),
      )
    if (report.name === 'MultisigExecuted') this.settle(node.inner[0], resultOf(report))
  }

  private settleBatch(node: CallNode): void {
    const { inner, call } = node
    const outerMarks = this.hasItemMarks
    const events = this.context.index.pallet(call.type).event
    const hasMarks =
      !!events && this.context.enumShape(events.type).variants.some(({ name }) => name === 'ItemCompleted')
    const unhappyEnd =
      call.value.type === 'batch'
        ? 'BatchInterrupted'
        : call.value.type === 'force_batch'
          ? 'BatchCompletedWithErrors'
          : undefined
    const end = this.take(node, 'BatchCompleted', unhappyEnd)
    // A `batch_all` that succeeded needs no report to show that all its calls did.
    if (!end && unhappyEnd) return
    const isInterrupted = end?.name === 'BatchInterrupted'
    const count = isInterrupted ? end.fields[0] : inner.length
    if (isInterrupted && !inner[count]) {
      this.take(node)
      return
    }
    this.hasItemMarks = hasMarks
    if (isInterrupted) this.settle(inner[count], false)
    const mayFail = end?.name === 'BatchCompletedWithErrors'
    for (let i = count - 1; i >= 0; i--) {
      const mark = hasMarks ? this.take(node, 'ItemCompleted', mayFail ? 'ItemFailed' : undefined) : undefined
      this.settle(inner[i], mayFail ? mark && mark.name === 'ItemCompleted' : true)
      if (this.isWary) this.loseTrack()
    }
    this.hasItemMarks = outerMarks
  }
}

/** The result of each call that the events settle, in a call that succeeded. It may complete origins in `root`. */
export function settleCalls(
  context: Context,
  root: CallNode,
  records: readonly EventRecord[],
): Map<CallNode, boolean> {
  const pallets = wrappersOf(context)
  const reports = records
    .filter(({ event }) => pallets.has(event.type) && REPORTS.test(event.value?.type))
    .map(reportOf)
  const first = new Settler(context, reports, false).run(root)
  if (!first.isMismatched) return first.results
  // Origins that came from misread reports go too.
  root.inner = callTree(context, root.call, root.origin).inner
  return new Settler(context, reports, true).run(root).results
}
