export { readProof, type State } from './proof'
export { extrinsicsRoot, type TrieOptions, trieRoot } from './root'
