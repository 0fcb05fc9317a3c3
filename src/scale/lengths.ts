import { once } from '../core/memo'
import { createCodec } from './codec'

const lengths = /* @__PURE__ */ once(() =>
  createCodec<number>({ kind: 'compact', bits: 32 }, { compile: false }),
)

export const compactBytes = (count: number): Uint8Array => lengths().encode(count)
