// Tiny WebAssembly modules that pose as runtimes.
import { toHex } from 'subscale'
import { bytes, str, struct, u8, u32 } from 'subscale/scale'
import loadWabt from 'wabt'

const wabt = await loadWabt()
const escaped = (data) => toHex(data).slice(2).replace(/../g, '\\$&')
const span = (pointer, length) => `(i64.const ${(BigInt(length) << 32n) | BigInt(pointer)})`

const version = struct({
  spec: str,
  impl: str,
  authoring: u32,
  specVersion: u32,
  implVersion: u32,
  apis: u8,
  transaction: u32,
  state: u8,
})
const VERSION = version.encode({
  spec: 'tiny',
  impl: 'tiny',
  authoring: 1,
  specVersion: 7,
  implVersion: 0,
  apis: 0,
  transaction: 1,
  state: 1,
})

/** `functions` are bodies that leave a span. In them, `$name` is the span of that member of `data`. */
export function moduleOf(functions, { data = {}, imports = {}, more = '' } = {}) {
  let end = 16
  const spans = {}
  const segments = Object.entries({ version: VERSION, ...data }).map(([name, value]) => {
    const content = typeof value === 'string' ? new TextEncoder().encode(value) : value
    spans[name] = span(end, content.length)
    end += content.length
    return `(data (i32.const ${end - content.length}) "${escaped(content)}")`
  })
  const text = `(module
    (import "env" "memory" (memory 64))
    ${Object.entries(imports)
      .map(([name, type]) => `(import "env" "ext_${name}" (func $${name} ${type}))`)
      .join('\n')}
    (global (export "__heap_base") i32 (i32.const ${end}))
    ${Object.entries({ Core_version: '$version', ...functions })
      .map(
        ([name, body]) =>
          `(func (export "${name}") (param i32 i32) (result i64) ${body.replace(/\$(\w+)/g, (all, key) => spans[key] ?? all)})`,
      )
      .join('\n')}
    ${segments.join('\n')} ${more})`
  return wabt.parseWat('module.wat', text).toBinary({}).buffer
}

export const ENDLESS = '(loop (br 0)) unreachable'

/** Code that gives this metadata, and does nothing else. */
export const codeWithMetadata = (metadata) =>
  moduleOf({ Metadata_metadata: '$metadata' }, { data: { metadata: bytes.encode(metadata) } })
