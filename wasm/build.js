// Assembles the kernels into the TypeScript file that carries them.
import { writeFileSync } from 'node:fs'
import loadWabt from 'wabt'
import base58 from './base58.js'
import blake2b from './blake2b.js'
import hex from './hex.js'

const wabt = await loadWabt()
const module = wabt.parseWat('kernel', `(module (memory (export "memory") 1 1) ${hex} ${blake2b} ${base58})`)
module.validate()
// Hex keeps repeated instructions alike, so it is smaller than base64 once it is compressed.
const digits = Buffer.from(module.toBinary({}).buffer).toString('hex')
writeFileSync(
  new URL('../src/core/kernel.generated.ts', import.meta.url),
  `// Generated from wasm/ by \`npm run build\`.\nexport default '${digits}'\n`,
)
