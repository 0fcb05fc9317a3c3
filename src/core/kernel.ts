import code from './kernel.generated'
import { once } from './memo'

/** The WebAssembly routines of `wasm/`, which say what each does. Only public data may enter them. */
export interface Kernel {
  hash: Uint8Array
  input: Uint8Array
  output: Uint8Array
  toHex(length: number): void
  fromHex(length: number): number
  blake2b(length: number, hashLength: number, done: number, total: number): void
  base58(start: number, end: number): void
}

/** How much of `input` one call may use. */
export const KERNEL_INPUT = 32768

/** Starts on first use. It is `false` where WebAssembly is missing or forbidden. */
export const loadKernel: () => Kernel | false = /* @__PURE__ */ once(() => {
  try {
    const bytes = new Uint8Array(code.length / 2).map((_, i) =>
      Number.parseInt(code.slice(2 * i, 2 * i + 2), 16),
    )
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes))
    const from = (at: number): Uint8Array => new Uint8Array((exports.memory as WebAssembly.Memory).buffer, at)
    return { ...exports, hash: from(0), input: from(1024), output: from(40960) } as Kernel
  } catch {
    return false
  }
})
