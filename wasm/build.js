// Assembles each kernel into the TypeScript file that carries it.
import { writeFileSync } from 'node:fs'
import loadWabt from 'wabt'
import blake2b from './blake2b.js'
import hex from './hex.js'

const wabt = await loadWabt()

for (const [name, folder, text] of [
  ['hex', 'scale/leaves', hex],
  ['blake2b', 'hash', blake2b],
]) {
  const module = wabt.parseWat(name, text)
  module.validate()
  // Hex keeps repeated instructions alike, so it is smaller than base64 once it is compressed.
  const digits = Buffer.from(module.toBinary({}).buffer).toString('hex')
  const source = `// Generated from wasm/${name}.js by \`npm run build\`.\nexport default '0x${digits}'\n`
  writeFileSync(new URL(`../src/${folder}/${name}.generated.ts`, import.meta.url), source)
}
