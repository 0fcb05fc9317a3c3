import { Runtime } from '@subsquid/substrate-runtime'

// Only metadata before v14 needs a true version, to look its types up.
const version = { specName: 'polkadot', specVersion: 0, implName: 'polkadot', implVersion: 0 }

export const load = (bytes) => new Runtime(version, bytes)
