import { blake2b128, blake2b256 } from './blake2'
import { twox64, twox128, twox256 } from './twox'

export interface StorageHasher {
  hash(key: Uint8Array): Uint8Array
  /** The length of that hash. */
  length: number
  /** Whether the key itself follows its hash, and so can be read back. */
  keepsKey: boolean
}

/** In the order of their indices in metadata. */
export const STORAGE_HASHERS = {
  Blake2_128: { hash: blake2b128, length: 16, keepsKey: false },
  Blake2_256: { hash: blake2b256, length: 32, keepsKey: false },
  Blake2_128Concat: { hash: blake2b128, length: 16, keepsKey: true },
  Twox128: { hash: twox128, length: 16, keepsKey: false },
  Twox256: { hash: twox256, length: 32, keepsKey: false },
  Twox64Concat: { hash: twox64, length: 8, keepsKey: true },
  Identity: { hash: (): Uint8Array => new Uint8Array(), length: 0, keepsKey: true },
} satisfies Record<string, StorageHasher>

export type HasherName = keyof typeof STORAGE_HASHERS
