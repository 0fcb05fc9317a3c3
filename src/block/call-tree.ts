// A call's inner calls and their origins, from its arguments alone.

import { isBytes } from '../core/bytes'
import { tolerating } from '../core/errors'
import type { Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import { DEFAULT_MAX_DEPTH } from '../scale/cursor'
import { innerCallFinder } from './inner-calls'
import { accountWriter, type Origin } from './origin'
import { type Wrapper, wrapperOf } from './wrappers'

export interface CallNode {
  call: Untyped
  /** Its position among the inner calls of each call around it. */
  path: number[]
  /** As whom it runs, if it does. */
  origin: Origin | undefined
  /** Absent where we do not know that the call runs its inner calls. */
  wrapper: Wrapper | undefined
  inner: CallNode[]
}

export function innerOrigin(
  context: Context,
  { call, origin, wrapper }: Pick<CallNode, 'call' | 'origin' | 'wrapper'>,
): Origin | undefined {
  // Arguments that the pallet would refuse, such as a repeated signatory, give no origin.
  const inner = tolerating(undefined, () => wrapper?.origin(call.value.value, origin, call.type))
  return isBytes(inner) ? accountWriter(context)(inner) : inner
}

export function callTree(
  context: Context,
  call: Untyped,
  origin: Origin | undefined,
  path: number[] = [],
): CallNode {
  const node: CallNode = { call, path, origin, wrapper: wrapperOf(context, call), inner: [] }
  // Decoding bounds the depth of all calls but those that are held as bytes.
  const calls = innerCallFinder(context)(call, path.length < (context.options.maxDepth ?? DEFAULT_MAX_DEPTH))
  if (calls.length) {
    const actor = innerOrigin(context, node)
    node.inner = calls.map((inner, i) => callTree(context, inner, actor, [...path, i]))
  }
  return node
}

/** A call and then each call in it, outer first. */
export function flattenCalls(node: CallNode, list: CallNode[] = []): CallNode[] {
  list.push(node)
  for (const inner of node.inner) flattenCalls(inner, list)
  return list
}
