// BLAKE2b (RFC 7693) of one unkeyed block. Memory holds the message at 0, and then the hash in its place.
const IV_AT = 128
const SCHEDULE_AT = 192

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

const data = (bytes) => `"${[...bytes].map((byte) => `\\${byte.toString(16).padStart(2, '0')}`).join('')}"`
const each = (count, line) => Array.from({ length: count }, (_, i) => line(i, i.toString(16))).join('\n')
const get = (word) => `(local.get $v${word})`
const xorInto = (word, value) => `(local.set $v${word} (i64.xor ${get(word)} ${value}))`
const iv = (i) => `(i64.load (i32.const ${IV_AT + 8 * i}))`
const message = (slot) => `(i64.load (i32.load8_u offset=${SCHEDULE_AT + slot} (local.get $round)))`

const step = (sum, addend, mixed, bits) => `
  (local.set $v${mixed} (i64.rotr
    (i64.xor (local.tee $v${sum} (i64.add ${get(sum)} ${addend})) ${get(mixed)})
    (i64.const ${bits})))`

const mix = ([a, b, c, d], quarter) =>
  step(a, `(i64.add ${get(b)} ${message(2 * quarter)})`, d, 32) +
  step(c, get(d), b, 24) +
  step(a, `(i64.add ${get(b)} ${message(2 * quarter + 1)})`, d, 16) +
  step(c, get(d), b, 63)

/** Hash length, no key, fan-out 1, depth 1. */
const PARAMETERS = '(i64.extend_i32_u (i32.or (local.get $hashLength) (i32.const 0x01010000)))'

const scheduleOffsets = [...SCHEDULE, ...SCHEDULE.slice(0, 2)].flatMap((row) =>
  [...row].map((word) => 8 * Number.parseInt(word, 16)),
)

export default `(module
  (memory (export "memory") 1 1)
  (data (i32.const ${IV_AT}) ${IV.map((word) => data(Buffer.from(word, 'hex').reverse())).join(' ')} ${data(scheduleOffsets)})

  (func (export "run") (param $length i32) (param $hashLength i32)
    (local $round i32) ${each(16, (_, word) => `(local $v${word} i64)`)}
    (memory.fill (local.get $length) (i32.const 0) (i32.sub (i32.const 128) (local.get $length)))

    ${each(8, (i, word) => `(local.set $v${word} (local.tee $v${(i + 8).toString(16)} ${iv(i)}))`)}
    ${xorInto('0', PARAMETERS)}
    ${xorInto('c', '(i64.extend_i32_u (local.get $length))')}
    ${xorInto('e', '(i64.const -1)')} ;; this is the last block

    (loop $rounds
      ${QUARTERS.map(mix).join('')}
      (br_if $rounds (i32.lt_u (local.tee $round (i32.add (local.get $round) (i32.const 16))) (i32.const 192))))

    ${xorInto('0', PARAMETERS)}
    ${each(8, (i, word) => `(i64.store (i32.const ${8 * i}) (i64.xor ${iv(i)} (i64.xor ${get(word)} ${get((i + 8).toString(16))})))`)}))`
