export { formatAccount } from './account'
export {
  derivativeAccount,
  multisigAccount,
  type PureProxy,
  palletAccount,
  pureProxyAccount,
  sovereignAccount,
} from './derived'
export { decodeAddress, encodeAddress } from './ss58'
