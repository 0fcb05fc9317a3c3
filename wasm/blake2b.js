// Unkeyed BLAKE2b (RFC 7693), of the input or of one piece of a longer message.
import { advance, dataAt, HASH_AT, INPUT_AT, IV_AT, SCHEDULE_AT } from './memory.js'

const IV =
  '6a09e667f3bcc908 bb67ae8584caa73b 3c6ef372fe94f82b a54ff53a5f1d36f1 510e527fade682d1 9b05688c2b3e6c1f 1f83d9abfb41bd6b 5be0cd19137e2179'.split(
    ' ',
  )

/** The order in which each round takes the message's words. The last two rounds repeat the first two. */
const SCHEDULE = [
  '0123456789abcdef',
  'ea489fd61c02b753',
  'b8c052fdae367194',
  '7931dcbe265a40f8',
  '905724afe1bc683d',
  '2c6a0b834d75fe19',
  'c51fed4a0763928b',
  'db7ec13950f4862a',
  '6fe9b308c2d714a5',
  'a2847615fb9e3cd0',
]

/** The four columns, then the four diagonals, of the 4 by 4 state. */
const QUARTERS = ['048c', '159d', '26ae', '37bf', '05af', '16bc', '278d', '349e']

const each = (count, line) => Array.from({ length: count }, (_, i) => line(i, i.toString(16))).join('\n')
const get = (word) => `(local.get $v${word})`
const xorInto = (word, value) => `(local.set $v${word} (i64.xor ${get(word)} ${value}))`
const iv = (i) => `(i64.load (i32.const ${IV_AT + 8 * i}))`
const state = (i) => `(i64.load (i32.const ${HASH_AT + 8 * i}))`
const message = (slot) =>
  `(i64.load offset=${INPUT_AT} (i32.load8_u offset=${SCHEDULE_AT + slot} (local.get $round)))`

// The message's word is added first, while the other addend is still being computed.
const step = (sum, addend, mixed, bits, word) => `
  (local.set $v${mixed} (i64.rotr
    (i64.xor (local.tee $v${sum} (i64.add ${word ? `(i64.add ${get(sum)} ${word})` : get(sum)} ${addend})) ${get(mixed)})
    (i64.const ${bits})))`

const mix = ([a, b, c, d], quarter) =>
  step(a, get(b), d, 32, message(2 * quarter)) +
  step(c, get(d), b, 24) +
  step(a, get(b), d, 16, message(2 * quarter + 1)) +
  step(c, get(d), b, 63)

/** Hash length, no key, fan-out 1, depth 1. */
const PARAMETERS = '(i64.extend_i32_u (i32.or (local.get $hashLength) (i32.const 0x01010000)))'

const scheduleOffsets = [...SCHEDULE, ...SCHEDULE.slice(0, 2)].flatMap((row) =>
  [...row].map((word) => 8 * Number.parseInt(word, 16)),
)

const copy = (length, to, from, source) => `
  (local.set $round (i32.const 0))
  (loop $copy
    (v128.store offset=${to} (local.get $round) (v128.load offset=${from} ${source}))
    (br_if $copy (i32.lt_u ${advance('round', 16)} (i32.const ${length}))))`

export default `
  ${dataAt(
    IV_AT,
    IV.flatMap((word) => [...Buffer.from(word, 'hex').reverse()]),
  )}
  ${dataAt(SCHEDULE_AT, scheduleOffsets)}

  ;; Hashes $length bytes of input, after $done of the $total. Each piece but the last is whole blocks.
  ;; The block after the input is zeroed, and its first block is overwritten by any later ones.
  (func (export "blake2b") (param $length i32) (param $hashLength i32) (param $done i32) (param $total i32)
    (local $at i32) (local $round i32) ${each(16, (_, word) => `(local $v${word} i64)`)}
    (loop $pad
      (v128.store offset=${INPUT_AT} (i32.add (local.get $length) (local.get $round)) (i8x16.splat (i32.const 0)))
      (br_if $pad (i32.lt_u ${advance('round', 16)} (i32.const 128))))
    (if (i32.eqz (local.get $done)) (then
      ${copy(64, HASH_AT, IV_AT, '(local.get $round)')}
      (i64.store (i32.const ${HASH_AT}) (i64.xor ${iv(0)} ${PARAMETERS}))))

    (loop $blocks
      ${each(8, (i, word) => `(local.set $v${word} ${state(i)})`)}
      ${each(8, (i) => `(local.set $v${(i + 8).toString(16)} ${iv(i)})`)}
      (if (i32.ge_u ${advance('done', 128)} (local.get $total)) (then
        (local.set $done (local.get $total))
        ${xorInto('e', '(i64.const -1)')}))
      ${xorInto('c', '(i64.extend_i32_u (local.get $done))')}

      (local.set $round (i32.const 0))
      (loop $rounds
        ${QUARTERS.map(mix).join('')}
        (br_if $rounds (i32.lt_u ${advance('round', 16)} (i32.const 192))))

      ${each(8, (i, word) => `(i64.store (i32.const ${HASH_AT + 8 * i}) (i64.xor ${state(i)} (i64.xor ${get(word)} ${get((i + 8).toString(16))})))`)}
      (if (i32.lt_u ${advance('at', 128)} (local.get $length)) (then
        ${copy(128, INPUT_AT, INPUT_AT, '(i32.add (local.get $at) (local.get $round))')}
        (br $blocks)))))`
