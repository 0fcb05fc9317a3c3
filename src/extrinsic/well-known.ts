// The extensions that the signing parameters fill, by what each is for.
import { resolveShape, type Shape } from '../scale/shape'
import { type Extension, SIGNATURE_EXTENSION } from './layout'

export type Role =
  | 'specVersion'
  | 'transactionVersion'
  | 'genesis'
  | 'nonce'
  | 'mortality'
  | 'payment'
  | 'metadataHash'
  | 'signature'

type Named = Pick<Extension, 'identifier'>

const ROLES = /* @__PURE__ */ new Map<string, Role>([
  ['CheckSpecVersion', 'specVersion'],
  ['CheckTxVersion', 'transactionVersion'],
  ['CheckGenesis', 'genesis'],
  ['CheckNonce', 'nonce'],
  ['CheckEra', 'mortality'],
  ['CheckMortality', 'mortality'],
  ['ChargeTransactionPayment', 'payment'],
  ['ChargeAssetTxPayment', 'payment'],
  ['CheckMetadataHash', 'metadataHash'],
  [SIGNATURE_EXTENSION, 'signature'],
])

/** `undefined` for an extension of the chain's own. */
export const roleOf = ({ identifier }: Named): Role | undefined => ROLES.get(identifier)

export const isPayment = (extension: Named): boolean => roleOf(extension) === 'payment'
export const isMortality = (extension: Named): boolean => roleOf(extension) === 'mortality'

/** Whether a request's own fields, such as its nonce and tip, say all that this extension carries. */
export const isInRequestFields = (extension: Named): boolean =>
  ![undefined, 'signature'].includes(roleOf(extension))

/** The type of the optional fee asset, in a payment extension that has one. */
export function feeAssetShape(extension: Extension): Shape | undefined {
  if (!isPayment(extension)) return undefined
  const type = resolveShape(extension.value)
  return type.kind === 'struct' && type.fields.map((field) => field.name).join() === 'tip,asset_id'
    ? type.fields[1].shape
    : undefined
}
