// A call's memory, with the allocator that Substrate's hosts provide.

import { fail } from '../core/errors'

/** What nodes give: a heap of 2,048 pages, after the runtime's own stack and data. */
export const PAGES = 2048 + 64
const HEADER = 8
const MAX_ALLOCATION = 2 ** 25

export class Heap {
  private readonly bytes: Uint8Array
  /** The next address that was never given out. */
  end: number
  private readonly freed: number[][] = []
  /** The size class of each address in use. The runtime cannot overwrite it here. */
  private readonly orders = new Map<number, number>()

  constructor(memory: WebAssembly.Memory, base: number) {
    this.bytes = new Uint8Array(memory.buffer)
    this.end = Math.ceil(base / HEADER) * HEADER
  }

  allocate(size: number): number {
    if (size > MAX_ALLOCATION)
      fail('runtime-failed', `The runtime asked for ${size} bytes at once, and nodes give at most 32 MiB`)
    const order = size <= 8 ? 3 : 32 - Math.clz32(size - 1)
    let pointer = this.freed[order]?.pop()
    if (pointer === undefined) {
      pointer = this.end + HEADER
      if (pointer + 2 ** order > this.bytes.length) fail('runtime-failed', 'The runtime ran out of memory')
      this.end = pointer + 2 ** order
    }
    this.orders.set(pointer, order)
    return pointer
  }

  free(pointer: number): void {
    const order =
      this.orders.get(pointer) ?? fail('runtime-failed', 'The runtime freed memory that it did not have')
    this.orders.delete(pointer)
    this.freed[order] ??= []
    this.freed[order].push(pointer)
  }

  /** A view, not a copy. Pointers arrive signed. */
  at(pointer: number, length: number): Uint8Array {
    const start = pointer >>> 0
    if (start + length > this.bytes.length) fail('runtime-failed', 'The runtime pointed outside its memory')
    return this.bytes.subarray(start, start + length)
  }

  /** A span has its length in its high half. */
  read(span: bigint): Uint8Array {
    return this.at(Number(span & 0xffffffffn), Number(BigInt.asUintN(32, span >> 32n)))
  }

  put(bytes: ArrayLike<number>): number {
    const pointer = this.allocate(bytes.length)
    this.bytes.set(bytes, pointer)
    return pointer
  }

  write(bytes: ArrayLike<number>): bigint {
    return (BigInt(bytes.length) << 32n) | BigInt(this.put(bytes))
  }
}
