export { generateTypes } from './declarations'
export { type Change, diffRuntimes } from './diff'
export { generateReference } from './reference'
