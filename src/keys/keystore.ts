// polkadot-js's JSON keystores: v2 and v3 are read, alone or in a batch, and v3 is written.

import { xsalsa20poly1305 } from '@noble/ciphers/salsa.js'
import { scryptAsync } from '@noble/hashes/scrypt.js'
import { base64 } from '@scure/base'
import { checkPrefix, encodeAddress, GENERIC_PREFIX } from '../address/ss58'
import { concat, sameBytes, uint32At } from '../core/bytes'
import { checkKeys, isRecord } from '../core/checks'
import { fail, tolerating } from '../core/errors'
import { type BytesLike, isHex, toBytes, toHex } from '../core/hex'
import { fromUtf8, utf8 } from '../core/text'
import { Writer } from '../scale/writer'
import { addressBytes, chooseEntry, type Listed, listOf, namesAccount } from './batch'
import { type KeyPair, type SchemeName, secretOf } from './key-pair'
import { secureRandom } from './random'
import { checkScheme, SCHEMES } from './schemes'
import { sr25519FromSecret } from './sr25519'

/** A JSON account file of polkadot-js. Only `encoded` is encrypted. */
export interface Keystore {
  address: string
  encoded: string
  encoding: { content: string[]; type: string[] | string; version: string }
  meta: Record<string, unknown>
}

interface Cost {
  N: number
  p: number
  r: number
}

const WRITTEN_COST: Cost = { N: 131072, p: 1, r: 8 }
const MAX_MEMORY = 268435456
const MAX_PARALLELISM = 16

const SALT_LENGTH = 32
/** The salt, then N, p and r. */
const SCRYPT_LENGTH = 44
const NONCE_LENGTH = 24
const TAG_LENGTH = 16
const CIPHER = 'xsalsa20-poly1305'
const BEFORE_SECRET = '0x3053020101300506032b657004220420'
const BEFORE_PUBLIC = '0xa123032100'

function refuse(reason: string): never {
  return fail('invalid-keystore', `The keystore ${reason}`)
}

async function stretch(password: string, salt: Uint8Array, { N, p, r }: Cost): Promise<Uint8Array> {
  // Beside its table of N blocks, scrypt keeps p + 1 more.
  const maxmem = MAX_MEMORY + 2 ** 20
  if (128 * r * N > MAX_MEMORY || 128 * r * (N + p + 1) > maxmem || p > MAX_PARALLELISM)
    fail(
      'limit-exceeded',
      `The keystore's scrypt cost (N ${N}, r ${r}, p ${p}) is above the limit of 256 MiB and p 16`,
    )
  if (N < 2 || N & (N - 1) || !p || !r) refuse(`has impossible scrypt parameters (N ${N}, r ${r}, p ${p})`)
  // polkadot-js reads a password that looks like hex as bytes.
  const bytes = isHex(password) ? toBytes(password) : utf8(password)
  return scryptAsync(bytes, salt, { N, p, r, dkLen: 32, maxmem })
}

interface Parsed {
  /** A batch has none. */
  scheme?: SchemeName
  steps: unknown[]
  data: Uint8Array
  address: unknown
  accounts: unknown
}

function parse(keystore: unknown): Parsed {
  let json = keystore
  try {
    if (typeof json === 'string') json = JSON.parse(json.trim())
  } catch {
    refuse('is not valid JSON: it may be damaged or cut off')
  }
  if (!isRecord(json) || !isRecord(json.encoding) || typeof json.encoded !== 'string')
    refuse('lacks the fields "encoded" and "encoding" of a polkadot-js account file')
  const { content, type, version } = json.encoding
  if (!/^[23]$/.test(String(version))) refuse('is not of version 2 or 3')
  const [kind, keyType] = [content].flat()
  if (kind !== 'pkcs8' && kind !== 'batch-pkcs8') refuse('holds neither an account nor a batch of them')
  const steps = [type].flat()
  if (![`scrypt,${CIPHER}`, CIPHER, 'none'].includes(steps.join())) refuse('uses an unknown encryption')
  // SubWallet marks the keys that it derived as Trust Wallet does. They are ordinary ones.
  const name = keyType === 'ed25519-tw' ? 'ed25519' : keyType
  const scheme = kind === 'pkcs8' ? checkScheme(name, 'invalid-keystore') : undefined
  try {
    const data = /^0x([\da-f]{2})*$/i.test(json.encoded) ? toBytes(json.encoded) : base64.decode(json.encoded)
    return { scheme, steps, data, address: json.address, accounts: json.accounts }
  } catch {
    return refuse('has an "encoded" field that is neither base64 nor hex')
  }
}

async function decrypt(data: Uint8Array, stretched: boolean, password: unknown): Promise<Uint8Array> {
  const sealed = data.subarray(stretched ? SCRYPT_LENGTH : 0)
  // Shorter than a seed and a public key, it would otherwise pass for a wrong password.
  if (sealed.length < NONCE_LENGTH + TAG_LENGTH + 64) refuse('is cut off')
  if (typeof password !== 'string' || !password)
    fail('wrong-password', 'The keystore is encrypted: give its password')
  const [N, p, r] = [0, 4, 8].map((offset) => uint32At(data, SALT_LENGTH + offset))
  const key = stretched
    ? await stretch(password, data.subarray(0, SALT_LENGTH), { N, p, r })
    : concat(utf8(password), new Uint8Array(32)).slice(0, 32)
  try {
    return xsalsa20poly1305(key, sealed.slice(0, NONCE_LENGTH)).decrypt(sealed.slice(NONCE_LENGTH))
  } catch {
    return fail('wrong-password', 'Wrong password for the keystore, or its content was changed')
  } finally {
    key.fill(0)
  }
}

function readPair(scheme: SchemeName, plain: Uint8Array): KeyPair {
  const [head, divider] = [toBytes(BEFORE_SECRET), toBytes(BEFORE_PUBLIC)]
  const holds = (part: Uint8Array, at: number): boolean =>
    sameBytes(plain.subarray(at, at + part.length), part)
  const length = [64, 32].find((candidate) => holds(divider, head.length + candidate))
  if (!holds(head, 0) || !length) refuse('does not hold a key in the PKCS#8 form of polkadot-js')
  const secret = plain.subarray(head.length, head.length + length)
  const pair =
    scheme === 'sr25519' && length === 64
      ? sr25519FromSecret(secret)
      : SCHEMES[scheme].fromSeed(secret.subarray(0, 32))
  if (!holds(pair.publicKey, head.length + length + divider.length))
    refuse(`holds a secret that is not the ${scheme} key of its public key`)
  return pair
}

const plainOf = async ({ steps, data }: Parsed, password?: string): Promise<Uint8Array> =>
  steps.includes(CIPHER) ? decrypt(data, steps.includes('scrypt'), password) : data

/** The accounts that a batch export lists, which needs no password. Anything else gives `undefined`. */
export function batchAccounts(keystore: unknown): Listed[] | undefined {
  const parsed = tolerating(undefined, () => parse(keystore))
  return parsed && !parsed.scheme ? listOf(parsed.accounts) : undefined
}

/** The keystore of one account of a batch, still under its own password. */
export async function keystoreInBatch(
  batch: unknown,
  password?: string,
  account?: Uint8Array,
): Promise<object> {
  const parsed = parse(batch)
  // The list in the clear spares a password where the choice is wrong.
  if (listOf(parsed.accounts).length) chooseEntry(parsed.accounts as unknown[], account)
  const plain = await plainOf(parsed, password)
  let entries: unknown
  try {
    entries = JSON.parse(fromUtf8(plain) ?? '')
  } catch {
    entries = undefined
  }
  if (!Array.isArray(entries)) refuse('is a batch that holds no list of accounts')
  const entry = chooseEntry(entries, account)
  if (!isRecord(entry) || !entry.encoded || (isRecord(entry.meta) && entry.meta.isExternal))
    refuse('holds no secret for that account, which is watched or on a device')
  if (!parse(entry).scheme) refuse('holds a batch inside a batch')
  return entry
}

/**
 * Opens a polkadot-js keystore, given as its object or its text. In a batch export, `address` chooses the
 * account, and `accountPassword` is that account's own where it differs from the file's.
 */
export async function importKeystore(
  keystore: Keystore | object | string,
  password?: string,
  options: { address?: BytesLike; accountPassword?: string } = {},
): Promise<KeyPair> {
  checkKeys(options as unknown, ['address', 'accountPassword'], 'option', 'invalid-argument')
  const account = options.address === undefined ? undefined : addressBytes(options.address)
  const parsed = parse(keystore)
  if (!parsed.scheme) {
    const inner = await keystoreInBatch(keystore, password, account)
    return importKeystore(inner, options.accountPassword ?? password).catch((error) => {
      if (error.code !== 'wrong-password') throw error
      return fail(
        'wrong-password',
        "The batch opened, but not the account in it: give the account's own password",
      )
    })
  }
  if (account && !namesAccount(parsed.address, account))
    fail('not-found', 'The keystore is of another account')
  const plain = await plainOf(parsed, password)
  try {
    const pair = readPair(parsed.scheme, plain)
    // The address is not encrypted, so it may have been changed to mislead.
    if (!namesAccount(parsed.address, pair.accountId))
      refuse('has an "address" that does not belong to its key')
    return pair
  } finally {
    plain.fill(0)
  }
}

const plaintextOf = (pair: KeyPair): Uint8Array =>
  concat(toBytes(BEFORE_SECRET), secretOf(pair), toBytes(BEFORE_PUBLIC), pair.publicKey)

function keystoreOf(
  { scheme, publicKey }: KeyPair,
  ss58Prefix: number,
  type: string[],
  data: Uint8Array,
): Keystore {
  const address = publicKey.length === 33 ? toHex(publicKey) : encodeAddress(publicKey, ss58Prefix)
  return {
    address,
    encoded: base64.encode(data),
    encoding: { content: ['pkcs8', scheme], type, version: '3' },
    meta: {},
  }
}

/** A v3 keystore without encryption: the only portable form of an sr25519 key whose seed is unknown. */
export const unlockedKeystore = (pair: KeyPair, ss58Prefix: number): Keystore =>
  keystoreOf(pair, ss58Prefix, ['none'], plaintextOf(pair))

/** A v3 keystore that polkadot-js and its wallets open. They show `meta.name`. */
export async function exportKeystore(
  pair: KeyPair,
  password: string,
  options: { meta?: Record<string, unknown>; ss58Prefix?: number } = {},
): Promise<Keystore> {
  checkKeys(options as unknown, ['meta', 'ss58Prefix'], 'option', 'invalid-argument')
  const { meta = {}, ss58Prefix = GENERIC_PREFIX } = options
  if (!isRecord(meta)) fail('invalid-argument', 'The option meta is an object')
  checkPrefix(ss58Prefix)
  if (typeof password !== 'string' || password === '' || password === '0x')
    fail('invalid-argument', 'A keystore needs a password that is not empty')
  const plain = plaintextOf(pair)
  const [salt, nonce] = [secureRandom(SALT_LENGTH), secureRandom(NONCE_LENGTH)]
  const key = await stretch(password, salt, WRITTEN_COST)
  const cost = new Writer(new Uint8Array(12))
  for (const number of [WRITTEN_COST.N, WRITTEN_COST.p, WRITTEN_COST.r]) cost.uint32(number)
  const data = concat(salt, cost.bytes, nonce, xsalsa20poly1305(key, nonce).encrypt(plain))
  for (const secret of [key, plain]) secret.fill(0)
  return { ...keystoreOf(pair, ss58Prefix, ['scrypt', CIPHER], data), meta: { ...meta } }
}
