import { createCipheriv, createHash } from 'node:crypto'

/** A key stream: the same on every run, and never repeating within one. */
export function seededRandom(seed) {
  const stream = createCipheriv('aes-256-ctr', createHash('sha256').update(seed).digest(), Buffer.alloc(16))
  const bytes = (length) => new Uint8Array(stream.update(Buffer.alloc(length)))
  const below = (limit) => Buffer.from(bytes(4)).readUInt32LE() % limit
  return { bytes, below, pick: (items) => items[below(items.length)] }
}
