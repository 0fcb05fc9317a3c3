import { isArrayBuffer, isBytes } from '../core/bytes'
import { expected, fail } from '../core/errors'
import { type BytesLike, toBytes } from '../core/hex'
import { decodeText, fromCodes } from '../core/text'

// A runtime's code in the forms in which people have it.

import { type Fields, isRecord } from '../core/checks'
import { CODE_KEY } from './keys'
import { isCode, MAX_CODE_SIZE, refuseCode } from './unpack'

/** WASM, plain or compressed, as bytes or hex; a node's reply for `:code`; or a raw chain spec, as JSON or its text. */
export type CodeInput = BytesLike | ArrayBuffer | object

/** The storage of a raw chain spec. */
export interface RawGenesis {
  top: Record<string, string>
  children: Record<string, Record<string, string>>
}

export function genesisIn(spec: Fields): RawGenesis {
  const raw = isRecord(spec.genesis) ? spec.genesis.raw : undefined
  if (isRecord(raw) && isRecord(raw.top))
    return { top: raw.top, children: raw.childrenDefault ?? {} } as RawGenesis
  return refuseCode(
    isRecord(spec.genesis) && 'stateRootHash' in spec.genesis
      ? "This chain spec is a light client's: it has a state root, but no storage and no code"
      : 'This is no raw chain spec: it has no genesis.raw.top',
  )
}

function codeIn(json: unknown): unknown {
  if (!isRecord(json)) return json
  if (isRecord(json.error))
    refuseCode(`This is a node's error, not code: ${String(json.error.message).slice(0, 200)}`)
  if ('result' in json) return json.result
  // Sidecar's form.
  if ('code' in json) return json.code
  const plain = isRecord(json.genesis) && json.genesis.runtimeGenesis
  if (isRecord(plain)) return plain.code
  if (!('genesis' in json)) refuseCode("This JSON is neither a node's reply nor a chain spec")
  return genesisIn(json).top[CODE_KEY] ?? refuseCode('The chain spec has no code')
}

export function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return refuseCode('This is not valid JSON: it may be damaged or cut off')
  }
}

/** The code as a chain stores it, in a buffer of its own. */
export function readCodeInput(input: CodeInput): Uint8Array {
  const given = isArrayBuffer(input) ? new Uint8Array(input) : input
  if (isBytes(given) && isCode(given)) return new Uint8Array(given)
  const text = (
    isBytes(given) ? (decodeText(given) ?? '') : typeof given === 'string' ? given : undefined
  )?.trim()
  const found = text === undefined ? codeIn(given) : /^[{"]/.test(text) ? codeIn(jsonIn(text)) : text
  if (typeof found !== 'string') expected("a runtime's code", found, 'invalid-code')
  if (found.length > 2 * MAX_CODE_SIZE + 2)
    fail('limit-exceeded', 'The code takes more than 50 MiB, which no node accepts')
  const digits = found.replace(/^0x/i, '')
  if (!/^(0061736d|52bc537646db8e05)/i.test(digits))
    refuseCode(
      `This is not a runtime's code: ${/^(..){0,5}6d657461/i.test(digits) || found.startsWith('meta') ? 'it is metadata' : 'it starts neither as WASM does nor as compressed WASM'}`,
    )
  return toBytes(`0x${digits}`)
}

/** Whether a file is meant as code or a chain spec, and not as metadata. */
export function looksLikeCode(bytes: Uint8Array): boolean {
  if (isCode(bytes)) return true
  const head = fromCodes(bytes.subarray(0, 1024)).replace(/\0|^[\x80-\xff]{2,3}/g, '')
  if (/^\s*"?(0x)?(0061736d|52bc5376)|"(result|code)"\s*:\s*"0x(0061736d|52bc5376)/i.test(head)) return true
  return (
    /^\s*\{/.test(head) &&
    !/"(result|metadata)"\s*:/.test(head) &&
    /"genesis"\s*:\s*\{/.test(decodeText(bytes) ?? '')
  )
}
