// The kernels share one page of memory. `src/core/kernel.ts` knows where the last three parts lie.
export const IV_AT = 64
export const SCHEDULE_AT = 128
export const ALPHABET_AT = 320
export const LIMBS_AT = 384

export const HASH_AT = 0
export const INPUT_AT = 1024
export const OUTPUT_AT = 40960

export const dataAt = (at, bytes) =>
  `(data (i32.const ${at}) "${[...bytes].map((byte) => `\\${byte.toString(16).padStart(2, '0')}`).join('')}")`

/** Adds to a local, and gives the sum. */
export const advance = (local, step) =>
  `(local.tee $${local} (i32.add (local.get $${local}) (i32.const ${step})))`
