export { formatAccount } from './account'
export {
  derivativeAccount,
  multisigAccount,
  type PureProxy,
  palletAccount,
  pureProxyAccount,
  sovereignAccount,
} from './derived'
export { type LocationOptions, locationAccount } from './location'
export { type AccountMapping, mapAccount } from './mapping'
export { decodeAddress, encodeAddress } from './ss58'
