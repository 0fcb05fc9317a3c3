import { pbkdf2 } from '@noble/hashes/pbkdf2.js'
import { sha512 } from '@noble/hashes/sha2.js'
import { entropyToMnemonic, mnemonicToEntropy } from '@scure/bip39'
import { wordlist as english } from '@scure/bip39/wordlists/english.js'
import { expected, fail } from '../core/errors'
import { utf8 } from '../core/text'
import { secureRandom } from './random'

/** The phrase behind `//Alice` and the other development accounts. Everyone has it. */
export const DEV_PHRASE = 'bottom drive obey lake curtain smoke basket hold race lonely fit walk'

const WORD_COUNTS = [12, 15, 18, 21, 24]

/** For a phrase that is not in English. */
export interface PhraseOptions {
  /** The 2048 words of a BIP-39 list, such as those of `@scure/bip39/wordlists`. */
  wordlist?: readonly string[]
}

function wordlistOf(options?: PhraseOptions): string[] {
  const wordlist = options?.wordlist ?? english
  if (wordlist.length !== 2048) expected('2048 words', wordlist, 'invalid-argument')
  return wordlist as string[]
}

/** BIP-39's lists are in NFKD, where keyboards give composed letters. */
export const wordsOf = (text: string): string[] => text.normalize('NFKD').toLowerCase().match(/\S+/g) ?? []

/** A new BIP-39 phrase, in English unless told, from the system's secure randomness. */
export function generateMnemonic(words: 12 | 15 | 18 | 21 | 24 = 12, options?: PhraseOptions): string {
  if (!WORD_COUNTS.includes(words)) expected('12, 15, 18, 21 or 24 words', words, 'invalid-argument')
  return entropyToMnemonic(secureRandom((words / 3) * 4), wordlistOf(options))
}

/** Checks a phrase in any case and spacing. No message repeats a word of it. */
export function readMnemonic(text: string, options?: PhraseOptions): { phrase: string; entropy: Uint8Array } {
  const wordlist = wordlistOf(options)
  const words = wordsOf(text)
  if (!WORD_COUNTS.includes(words.length))
    fail(
      'invalid-secret',
      `A secret is a 0x seed or a phrase of 12, 15, 18, 21 or 24 words, but this has ${words.length}`,
    )
  const unknown = words.findIndex((word) => !wordlist.includes(word))
  if (unknown >= 0)
    fail(
      'invalid-secret',
      `Word ${unknown + 1} of the phrase is not in the ${wordlist === english ? 'English ' : ''}BIP-39 list`,
    )
  const phrase = words.join(' ')
  try {
    return { phrase, entropy: mnemonicToEntropy(phrase, wordlist) }
  } catch {
    return fail('invalid-secret', 'The phrase has a bad checksum: a word is wrong or out of order')
  }
}

/** Substrate stretches the phrase's entropy, where BIP-39 stretches its text. */
export function seedFromMnemonic(phrase: string, password = '', options?: PhraseOptions): Uint8Array {
  return pbkdf2(sha512, readMnemonic(phrase, options).entropy, utf8(`mnemonic${password}`), {
    c: 2048,
    dkLen: 32,
  })
}
