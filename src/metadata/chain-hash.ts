import { fail } from '../core/errors'
import { blake2b256 } from '../hash/blake2'
import { keccak256 } from '../hash/keccak'
import type { Context } from './context'

/** The hash of extrinsics and headers: the caller's, else the one that v16 names, else BLAKE2b-256. */
export function chainHash({ index, options }: Context): (bytes: Uint8Array) => Uint8Array {
  if (options.hasher) return options.hasher
  const hashing = index.findPallet('System')?.associatedTypes?.find(({ name }) => name === 'Hashing')
  const name = hashing ? index.type(hashing.type).path.at(-1) : 'BlakeTwo256'
  if (name === 'BlakeTwo256') return blake2b256
  if (name === 'Keccak256') return keccak256
  return fail('missing-input', `The chain hashes with ${name}: give loadRuntime the option hasher`)
}
