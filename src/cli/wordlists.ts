import { validateMnemonic } from '@scure/bip39'
import { wordlist as czech } from '@scure/bip39/wordlists/czech.js'
import { wordlist as english } from '@scure/bip39/wordlists/english.js'
import { wordlist as french } from '@scure/bip39/wordlists/french.js'
import { wordlist as italian } from '@scure/bip39/wordlists/italian.js'
import { wordlist as japanese } from '@scure/bip39/wordlists/japanese.js'
import { wordlist as korean } from '@scure/bip39/wordlists/korean.js'
import { wordlist as portuguese } from '@scure/bip39/wordlists/portuguese.js'
import { wordlist as simplifiedChinese } from '@scure/bip39/wordlists/simplified-chinese.js'
import { wordlist as spanish } from '@scure/bip39/wordlists/spanish.js'
import { wordlist as traditionalChinese } from '@scure/bip39/wordlists/traditional-chinese.js'
import { wordsOf } from '../keys/mnemonic'

/** English comes first, since it shares words with French and is the only list that Rust reads. */
const WORDLISTS = [
  english,
  czech,
  french,
  italian,
  japanese,
  korean,
  portuguese,
  simplifiedChinese,
  spanish,
  traditionalChinese,
]

/** The list in which a URI's phrase is valid, or else the nearest, so that the error names the wrong word. */
export function wordlistFor(uri: string): string[] {
  const words = wordsOf(uri.split('/', 1)[0]).slice(0, 25)
  const known = WORDLISTS.map((list) => words.filter((word) => list.includes(word)).length)
  return (
    WORDLISTS.find((list) => validateMnemonic(words.join(' '), list)) ??
    WORDLISTS[known.indexOf(Math.max(...known))]
  )
}
