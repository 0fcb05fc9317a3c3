// As whom an extrinsic acts.

import { formatAccount } from '../address/account'
import { tolerating } from '../core/errors'
import { toHex } from '../core/hex'
import { memoize } from '../core/memo'
import type { Extrinsic } from '../extrinsic/codec'
import { partShape, SIGNATURE_EXTENSION } from '../extrinsic/layout'
import type { Untyped } from '../metadata/chain-types'
import type { Context } from '../metadata/context'
import { resolveShape } from '../scale/shape'

/** An account as the runtime decodes it, or another origin: `Root`, `None`, or the pallet that defines it. */
export type Origin = string | { type: string }

/** The account that an address is. Only the chain can look up any other kind of address. */
export function accountOf(address: Untyped): string | undefined {
  const account = address?.type === 'Id' ? address.value : address
  return typeof account === 'string' ? account : undefined
}

export function signerOf({ kind, address, extensions }: Extrinsic): string | undefined {
  if (kind === 'signed') return accountOf(address)
  const signature = extensions?.[SIGNATURE_EXTENSION]
  return signature?.type === 'Signed' ? accountOf(signature.value?.account) : undefined
}

/** Such as `AsPerson` and `PeopleLiteAuth`, which put an origin of their own in the signer's place. */
const ORIGIN_EXTENSION = /^As[A-Z]|Auth$/
/** These calls are bare, but carry an Ethereum signature that gives them their origin. */
const SELF_SIGNED_CALL = /^(eth_)?transact$/

export function originOf(extrinsic: Extrinsic): Origin | undefined {
  if (extrinsic.kind === 'bare')
    return SELF_SIGNED_CALL.test(extrinsic.call.value?.type) ? undefined : { type: 'None' }
  const isReplaced = Object.entries(extrinsic.extensions ?? {}).some(
    ([name, value]) => value !== undefined && value !== null && ORIGIN_EXTENSION.test(name),
  )
  return isReplaced ? undefined : signerOf(extrinsic)
}

/** Writes an account's bytes as the runtime decodes its accounts. */
export const accountWriter: (context: Context) => (id: Uint8Array) => string = /* @__PURE__ */ memoize(
  (context: Context) => {
    const type = tolerating(undefined, () => {
      const address = resolveShape(partShape(context, 'address'))
      const id = address.kind === 'enum' ? address.variants.find(({ name }) => name === 'Id')?.shape : address
      return id && resolveShape(id)
    })
    return (id: Uint8Array): string => {
      if (type?.kind === 'account' && type.length === id.length) return type.format(id, 0)
      const isHex = type?.kind === 'fixedBytes' || (context.options.accounts === 'hex' && id.length === 32)
      return isHex ? toHex(id) : formatAccount(id, context.addressPrefix())
    }
  },
)
