import { toBytes } from './hex'
import { once } from './memo'

/** A WebAssembly routine from `wasm/`, with its one page of memory. Only public data may enter it. */
export interface Kernel {
  memory: Uint8Array
  run(first: number, second: number): void
}

/** Starts a kernel on first use. It is `false` where WebAssembly is missing or forbidden. */
export const lazyKernel = (code: string): (() => Kernel | false) =>
  once(() => {
    try {
      const { memory, run } = new WebAssembly.Instance(new WebAssembly.Module(toBytes(code))).exports
      return { memory: new Uint8Array((memory as WebAssembly.Memory).buffer), run: run as Kernel['run'] }
    } catch {
      return false
    }
  })
