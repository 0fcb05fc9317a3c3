// Bytes to lower-case hex digits, sixteen bytes at a time.
export default `(module
  (memory (export "memory") 1 1)

  ;; Turns the first $length bytes of memory into digits at $target. It may write up to 30 more.
  (func (export "run") (param $length i32) (param $target i32)
    (local $at i32) (local $digits v128) (local $bytes v128) (local $high v128) (local $low v128)
    (local.set $digits (v128.const i8x16 ${[...'0123456789abcdef'].map((digit) => digit.charCodeAt(0)).join(' ')}))
    (loop $next
      (local.set $bytes (v128.load (local.get $at)))
      (local.set $high (i8x16.swizzle (local.get $digits) (i8x16.shr_u (local.get $bytes) (i32.const 4))))
      (local.set $low (i8x16.swizzle (local.get $digits) (v128.and (local.get $bytes) (i8x16.splat (i32.const 15)))))
      (v128.store (local.get $target)
        (i8x16.shuffle 0 16 1 17 2 18 3 19 4 20 5 21 6 22 7 23 (local.get $high) (local.get $low)))
      (v128.store offset=16 (local.get $target)
        (i8x16.shuffle 8 24 9 25 10 26 11 27 12 28 13 29 14 30 15 31 (local.get $high) (local.get $low)))
      (local.set $target (i32.add (local.get $target) (i32.const 32)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $length))))))`
