import { chainSpec } from '@substrate/connect-known-chains/rococo_v2_2_asset_hub'
import { decodeMetadata, encodeMetadata, loadRuntime, toBytes, toHex } from 'subscale'
import { bytes, option } from 'subscale/scale'
import { describe, expect, it } from 'vitest'
import { corpusBytes, describeCorpus } from '../support/corpus'
import { def, errorOf, metadataOf, polkadotV15 } from '../support/fixtures'

const raw = metadataOf([def.primitive('u8'), [def.composite(0), `long::${'Name'.repeat(20)}`]])
const hex = toHex(raw)
const reply = (fields) => JSON.stringify({ jsonrpc: '2.0', ...fields, id: 1 }, null, 2)

const texts = {
  hex,
  'hex without 0x': hex.slice(2),
  'hex in capitals': hex.toUpperCase(),
  'quoted hex': `"${hex}"\n`,
  'single-quoted hex': `'${hex}'`,
  'wrapped hex': hex.replace(/.{61}/g, '$&\r\n'),
  'a reply': reply({ result: hex }),
  'a state_call reply': reply({ result: toHex(option(bytes).encode(raw)) }),
}
const encodings = {
  'a string': (text) => text,
  'a string with a BOM': (text) => `\ufeff${text}`,
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a BOM': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16LE with a BOM': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  'UTF-16BE with a BOM': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
}
const reread = (input) => toHex(encodeMetadata(decodeMetadata(input)))

describe('metadata as people save it', () => {
  it.each(Object.keys(texts))('%s, in every encoding', (name) => {
    for (const encode of Object.values(encodings)) expect(reread(encode(texts[name]))).toBe(hex)
  })

  it('binary, bare or in either wrapper, at every width of the length', () => {
    for (let pad = 0; pad < 140; pad++) {
      const small = metadataOf([[def.primitive('u8'), 'x'.repeat(pad)]])
      for (const input of [small, small.buffer, bytes.encode(small), option(bytes).encode(small)])
        expect(reread(input)).toBe(toHex(small))
    }
  })

  it('a parsed reply', () => expect(reread({ result: hex })).toBe(hex))

  it("is safe from changes to the caller's buffer", () => {
    const buffer = Buffer.from(toBytes(polkadotV15))
    const runtime = loadRuntime(buffer)
    buffer.fill(0)
    expect(runtime.specName).toBe('polkadot')
  })
})

describe('what is not metadata', () => {
  const code = JSON.parse(chainSpec).genesis.raw.top['0x3a636f6465']
  it.each([
    [
      'an error reply',
      reply({ error: { code: -32601, message: 'Method not found' } }),
      /JSON-RPC error.*Method not found/,
    ],
    ['a null result', reply({ result: null }), /result/],
    ['None', reply({ result: '0x00' }), /does not offer/],
    ['a cut reply', reply({ result: hex }).slice(0, 80), /cut off/],
    ['cut hex', hex.slice(0, 51), /cut off/],
    ['cut quoted hex', `"${hex.slice(0, 50)}`, /cut off/],
    ['a cut wrapper', bytes.encode(raw).slice(0, 40), /cut off/],
    ['extra bytes', `${hex}00`, /left over/],
    ['nothing', new Uint8Array(), /empty/],
    ['WASM', '0x0061736d01000000', /WASM/],
    ["a real runtime's code", toBytes(code), /WASM/],
    ['a chain spec', chainSpec, /chain spec/],
    ['v13', '0x6d6574610d00', /v13/],
    ['v17', '0x6d6574611100', /v17/],
    ['a web page', '<html>502</html>', /not metadata/],
    ['undefined', undefined, /Expected metadata/],
  ])('%s', (_, input, message) => {
    expect(errorOf(() => loadRuntime(input)).message).toMatch(message)
    expect(errorOf(() => decodeMetadata(input)).message).toMatch(message)
  })

  it('a file cut at any byte', () => {
    for (let length = 4; length < raw.length; length++)
      expect(errorOf(() => loadRuntime(raw.slice(0, length))).message).toMatch(/cut off/)
  })

  it('more than 64 MiB', () => {
    const huge = new Uint8Array(64 * 2 ** 20 + 1)
    huge.set(raw)
    expect(errorOf(() => loadRuntime(huge)).code).toBe('limit-exceeded')
  })
})

describeCorpus('a real v13 file', () => {
  it('is refused by name', () => {
    expect(errorOf(() => loadRuntime(corpusBytes('legacy/kusama-9030-v13.scale'))).message).toMatch(/v13/)
  })
})
