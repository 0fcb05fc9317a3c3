// Base58 of a few dozen bytes, by long division of 32-bit limbs.
import { ALPHABET_AT, advance, dataAt, INPUT_AT, LIMBS_AT, OUTPUT_AT } from './memory.js'

const ALPHABET = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz'
const FIVE_DIGITS = 58 ** 5

export default `
  ${dataAt(ALPHABET_AT, Buffer.from(ALPHABET))}

  ;; Writes the input from $start to $end, at most 36 bytes, as exactly 50 digits with leading ones.
  (func (export "base58") (param $start i32) (param $end i32)
    (local $at i32) (local $digit i32) (local $group i32) (local $rest i64) (local $quotient i64)
    (loop $reverse
      (i32.store8 offset=${LIMBS_AT} (local.get $at)
        (select (i32.load8_u offset=${INPUT_AT - 64} (i32.add ${advance('end', -1)} (i32.const 64))) (i32.const 0)
          (i32.ge_s (local.get $end) (local.get $start))))
      (br_if $reverse (i32.lt_u ${advance('at', 1)} (i32.const 36))))

    (local.set $digit (i32.const 50))
    (loop $groups
      ;; 36 bytes shrink by over 29 bits a round, so the limbs above this one are zero by now.
      (local.set $at (i32.and (i32.div_u (i32.mul (local.get $digit) (i32.const 5)) (i32.const 7)) (i32.const -4)))
      (local.set $rest (i64.const 0))
      (loop $divide
        (local.set $rest (i64.or (i64.shl (local.get $rest) (i64.const 32)) (i64.load32_u offset=${LIMBS_AT} (local.get $at))))
        (i64.store32 offset=${LIMBS_AT} (local.get $at)
          (local.tee $quotient (i64.div_u (local.get $rest) (i64.const ${FIVE_DIGITS}))))
        (local.set $rest (i64.sub (local.get $rest) (i64.mul (local.get $quotient) (i64.const ${FIVE_DIGITS}))))
        (br_if $divide (i32.ge_s ${advance('at', -4)} (i32.const 0))))
      (local.set $group (i32.wrap_i64 (local.get $rest)))
      ${`
      (i32.store8 offset=${OUTPUT_AT} ${advance('digit', -1)}
        (i32.load8_u offset=${ALPHABET_AT} (i32.rem_u (local.get $group) (i32.const 58))))
      (local.set $group (i32.div_u (local.get $group) (i32.const 58)))`.repeat(5)}
      (br_if $groups (local.get $digit))))`
