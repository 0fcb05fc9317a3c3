export { blake2b128, blake2b256, blake2b512 } from './blake2'
export { keccak256 } from './keccak'
export { twox64, twox128, twox256 } from './twox'
