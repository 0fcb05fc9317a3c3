import { fail } from '../core/errors'
import { toBytes } from '../core/hex'
import { once } from '../core/memo'
import type { Codec } from '../scale/codec'
import { enumOf, type Shape, UNIT } from '../scale/shape'
import type { MethodTypes } from './chain-types'
import { type Context, findNamed } from './context'

/** What a `state_call` needs: its name, a codec for its argument and one for its answer. */
export interface RuntimeMethod<T extends MethodTypes = MethodTypes> {
  name: string
  args: Codec<T['args']['value'], T['args']['input']>
  result: Codec<T['result']['value'], T['result']['input']>
}

function requireVersion({ index }: Context, version: number, what: string): void {
  if (index.version < version)
    fail('unsupported', `Metadata v${index.version} does not describe ${what}: load v${version}`)
}

export function runtimeApi(context: Context, trait: string, name: string): RuntimeMethod {
  requireVersion(context, 15, 'runtime APIs')
  const { index, registry } = context
  const method = findNamed(
    findNamed(index.section('apis'), 'runtime API', trait).methods,
    `${trait} method`,
    name,
  )
  return {
    name: `${trait}_${name}`,
    args: context.codec(registry.fields(method.inputs) ?? UNIT),
    result: context.codec(registry.shape(method.output)),
  }
}

/** All view functions go through one runtime API, which wraps their arguments and their answer. */
export function viewFunction(context: Context, pallet: string, name: string): RuntimeMethod {
  requireVersion(context, 16, 'view functions')
  const { index, registry } = context
  const view = findNamed(index.pallet(pallet).viewFunctions, `${pallet} view function`, name)
  if (!index.section('apis')?.some((api) => api.name === 'RuntimeViewFunction'))
    fail('unsupported', 'The runtime lacks the API RuntimeViewFunction, which runs view functions')
  const framed = (inner: Shape, prefix?: number[]): Shape => ({ kind: 'framed', inner, prefix })
  const failure: Shape = {
    kind: 'lazy',
    get: once(() => registry.shape(registry.find('ViewFunctionDispatchError'))),
  }
  return {
    name: 'RuntimeViewFunction_execute_view_function',
    args: context.codec(framed(framed(registry.fields(view.inputs) ?? UNIT), [...toBytes(view.id)])),
    result: context.codec(enumOf({ Ok: framed(registry.shape(view.output)), Err: failure })),
  }
}
