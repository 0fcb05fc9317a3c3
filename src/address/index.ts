export { decodeAddress, encodeAddress } from './ss58'
