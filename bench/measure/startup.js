import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { concat, fromHex, toHex } from '../bytes.js'
import { verify } from '../libraries/schnorrkel/signatures.js'

const program = fileURLToPath(new URL('./sign-once.js', import.meta.url))

function checkTransfer(library, hex, { beforeSignature, afterSignature, payload, publicKey }) {
  const signature = fromHex(hex).slice(beforeSignature.length, -afterSignature.length)
  const expected = toHex(concat([beforeSignature, signature, afterSignature]))
  assert(hex === expected, `${library} made the transfer ${hex}, not ${expected}`)
  assert(verify({ message: payload, signature, publicKey }), `${library} made a bad signature`)
}

/** From spawn to exit, so Node's own start is in every figure. */
export function startupTime(library, metadataFile, expected) {
  const start = performance.now()
  const hex = execFileSync(process.execPath, [program, library, metadataFile], { encoding: 'utf8' })
  const elapsed = performance.now() - start
  checkTransfer(library, hex, expected)
  return elapsed
}
