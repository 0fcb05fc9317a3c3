import assert from 'node:assert/strict'
import { seededRandom } from '../data/random.js'

const random = seededRandom('signatures')
const newMessages = () => Array.from({ length: 8 }, () => random.bytes(120))

// Rust is the judge. It is imported late because the processes of other rows have no use for it.
const importRust = () => import('../libraries/schnorrkel/signatures.js')

async function signTask({ signer }) {
  const rust = await importRust()
  const seed = random.bytes(32)
  const { publicKey } = rust.keyPair(seed)
  return {
    inputs: newMessages,
    run: signer(seed),
    check: (signature, message) => assert(rust.verify({ message, signature, publicKey }), 'bad signature'),
  }
}

async function verifyTask({ verify }) {
  const rust = await importRust()
  function signWithNewKey(message) {
    const { publicKey, sign } = rust.keyPair(random.bytes(32))
    return { message, signature: sign(message), publicKey }
  }
  return {
    inputs: () => newMessages().map(signWithNewKey),
    run: verify,
    check(verdict, signed) {
      assert.equal(verdict, true)
      assert.equal(verify({ ...signed, message: signed.message.slice(1) }), false)
    },
  }
}

const common = { parts: ['signatures'], measure: 'items', rival: 'scure' }

export const signatureRows = [
  { ...common, name: 'sr25519 sign', task: signTask },
  { ...common, name: 'sr25519 verify, new key', task: verifyTask },
]
