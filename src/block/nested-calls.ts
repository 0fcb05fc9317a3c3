import { isRecord } from '../core/checks'
import { expected, locating } from '../core/errors'
import type { DecodedExtrinsic } from '../extrinsic/codec'
import type { ChainTypes } from '../metadata/chain-types'
import { contextOf, type Runtime } from '../metadata/runtime'
import type { BlockExtrinsic, Undecodable } from './block'
import { callTree, flattenCalls } from './call-tree'
import { type Origin, originOf } from './origin'
import { settleCalls } from './settle'

/** One call of an extrinsic. What is not known is left out. */
export interface NestedCall<C extends ChainTypes = ChainTypes> {
  call: C['call']['value']
  /** Its position among the inner calls of each call around it. Empty for the extrinsic's own. */
  path: number[]
  /** As whom it ran, or would have. */
  origin?: Origin
  /** `true` if it ran and its effects stayed, `false` if it failed. One that was rolled back or never ran has neither. */
  success?: boolean
}

/**
 * An extrinsic's own call and then each call in it, outer first, with its origin and result. An undecodable
 * extrinsic has none.
 *
 * @example nestedCalls(runtime, extrinsic).filter(({ call, success }) => success && call.type === 'Balances')
 */
export function nestedCalls<C extends ChainTypes>(
  runtime: Runtime<C>,
  extrinsic: NoInfer<BlockExtrinsic<C> | DecodedExtrinsic<C> | Undecodable<C>>,
): NestedCall<C>[] {
  const context = contextOf(runtime)
  if (extrinsic?.kind === 'undecodable') return []
  if (!isRecord(extrinsic as unknown) || !isRecord(extrinsic.call))
    expected('an extrinsic as decodeBlock or decodeExtrinsic gives it', extrinsic, 'invalid-argument')
  const { success: outcome, events = [] } = extrinsic as BlockExtrinsic<C>
  return locating(() => {
    const root = callTree(context, extrinsic.call, originOf(extrinsic))
    const results = outcome && root.inner.length ? settleCalls(context, root, events) : undefined
    return flattenCalls(root).map((node) => {
      const { call, path, origin } = node
      const success = node === root ? outcome : results?.get(node)
      return {
        call,
        path,
        ...(origin !== undefined && { origin }),
        ...(success !== undefined && { success }),
      }
    })
  })
}
