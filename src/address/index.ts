export { formatAccount } from './account'
export {
  derivativeAccount,
  multisigAccount,
  palletAccount,
  pureProxyAccount,
  sovereignAccount,
} from './derived'
export { decodeAddress, encodeAddress } from './ss58'
