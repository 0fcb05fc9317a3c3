// Between bytes and hex digits, sixteen at a time. Both may read and write a little past the end.
import { advance, INPUT_AT, OUTPUT_AT } from './memory.js'

const all = (byte) => `(i8x16.splat (i32.const ${byte}))`
const digitsOf = (nibbles) => `(i8x16.swizzle (local.get $digits) ${nibbles})`
const DIGITS = `(local.set $digits (v128.const i8x16 ${[...Buffer.from('0123456789abcdef')].join(' ')}))`

export default `
  (func (export "toHex") (param $length i32)
    (local $at i32) (local $digits v128) (local $pairs v128)
    ${DIGITS}
    (loop $next
      ;; Each byte gets a lane of 16 bits, with its high nibble first.
      (local.set $pairs (v128.load8x8_u offset=${INPUT_AT} (local.get $at)))
      (v128.store offset=${OUTPUT_AT} (i32.shl (local.get $at) (i32.const 1))
        ${digitsOf(`(v128.and ${all(15)}
          (v128.or (i16x8.shr_u (local.get $pairs) (i32.const 4)) (i16x8.shl (local.get $pairs) (i32.const 8))))`)})
      (br_if $next (i32.lt_u ${advance('at', 8)} (local.get $length)))))

  ;; Gives 1 if each of the $length characters was a digit, and so were those up to the next multiple of 16.
  (func (export "fromHex") (param $length i32) (result i32)
    (local $at i32) (local $text v128) (local $decimal v128) (local $letter v128) (local $bad v128)
    (loop $next
      (local.set $text (v128.load offset=${INPUT_AT} (local.get $at)))
      (local.set $decimal (i8x16.sub (local.get $text) ${all(48)}))
      (local.set $letter (i8x16.sub (v128.or (local.get $text) ${all(32)}) ${all(97)}))
      (local.set $bad (v128.or (local.get $bad)
        (i8x16.min_u (i8x16.sub_sat_u (local.get $decimal) ${all(9)}) (i8x16.sub_sat_u (local.get $letter) ${all(5)}))))
      ;; Of a digit's two readings, the wrong one is above 15.
      (local.set $text (i8x16.min_u (local.get $decimal) (i8x16.add (local.get $letter) ${all(10)})))
      (local.set $text (v128.or (i16x8.shl (local.get $text) (i32.const 12)) (local.get $text)))
      (local.set $text (i16x8.shr_u (local.get $text) (i32.const 8)))
      (v128.store offset=${OUTPUT_AT} (i32.shr_u (local.get $at) (i32.const 1))
        (i8x16.narrow_i16x8_u (local.get $text) (local.get $text)))
      (br_if $next (i32.lt_u ${advance('at', 16)} (local.get $length))))
    (i32.eqz (v128.any_true (local.get $bad))))`
