import { blake2b } from '@noble/hashes/blake2.js'
import { fail } from '../core/errors'
import { encoderOf } from '../scale/encoder'
import { uint } from '../scale/shape'
import { Writer } from '../scale/writer'
import { readSeed } from './key-pair'
import { DEV_PHRASE, type PhraseOptions, seedFromMnemonic } from './mnemonic'

export interface Junction {
  hard: boolean
  chainCode: Uint8Array
}

export interface SecretUri {
  /** A phrase or a hex seed. */
  root: string
  path: string
  password: string | undefined
}

export const isHexSeed = (root: string): boolean => /^0x/i.test(root)

/** Whether junctions spell a BIP-32 path, which Rust takes for text like any other. */
export const isWalletPath = (path: string): boolean => /\/m\/+\d+['’hH]|\/44['’hH]\/+\d|\/m\/44\//.test(path)

export function splitUri(uri: string): SecretUri {
  if (typeof uri !== 'string' || uri === '')
    fail('invalid-secret', 'The secret URI is empty or is not a string')
  const [, root, path, password] = /^([^/]*)(.*?)(?:\/\/\/(.*))?$/s.exec(uri) as RegExpExecArray
  // Rust would derive from a stray line break, and give a key that its owner could never find again.
  if (/[\r\n]/.test(uri.slice(root.length)))
    fail('invalid-secret', 'The path or password of the secret URI holds a line break')
  const parsed = { root: root === '' ? DEV_PHRASE : root.trim(), path, password }
  if (isHexSeed(parsed.root) && password !== undefined)
    fail('invalid-secret', 'A hex seed takes no ///password: it would be ignored')
  return parsed
}

function chainCodeOf(name: string): Uint8Array {
  // A junction may be secret, so it gets a buffer of its own instead of the one that codecs share.
  const writer = new Writer(new Uint8Array(32))
  if (/^\+?\d+$/.test(name) && BigInt(name) < 1n << 64n) encoderOf(uint(64))(writer, BigInt(name))
  else encoderOf({ kind: 'str' })(writer, name)
  return writer.at > 32 ? blake2b(writer.written(), { dkLen: 32 }) : writer.bytes
}

export function parsePath(path: string): Junction[] {
  if (typeof path !== 'string') fail('invalid-secret', 'A derivation path is a string')
  const parts = path.match(/\/\/?[^/]+/g) ?? []
  if (parts.join('') !== path)
    fail('invalid-secret', 'A derivation path is made of //hard and /soft junctions, none of them empty')
  return parts.map((part) => {
    const hard = part[1] === '/'
    return { hard, chainCode: chainCodeOf(part.slice(hard ? 2 : 1)) }
  })
}

/** The root seed and the junctions of a URI, by the rules that sr25519, ed25519 and ecdsa share. */
export function parseUri(uri: string, options?: PhraseOptions): { seed: Uint8Array; junctions: Junction[] } {
  const { root, path, password } = splitUri(uri)
  const junctions = parsePath(path)
  return { seed: isHexSeed(root) ? readSeed(root) : seedFromMnemonic(root, password, options), junctions }
}
