export { type Block, type BlockExtrinsic, decodeBlock } from './block'
export { decodeEvents, type EventRecord } from './events'
export { decodedToJson } from './json'
export { type NestedCall, nestedCalls } from './nested-calls'
