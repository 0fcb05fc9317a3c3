import { uint32At } from '../core/bytes'
import { SubscaleError } from '../core/errors'
import { fromUtf8 } from '../core/text'
import { refuseCode } from './unpack'
import { leb128, nextSection, WASM_HEAD } from './wasm-format'

// What a runtime's WebAssembly says of itself without being run.

import { concat } from '../core/bytes'
import { tolerating } from '../core/errors'
import { compactBytes } from '../scale/lengths'
import { Reader } from '../scale/reader'

/** The version that a runtime's code declares. */
export interface CodeVersion {
  specName: string
  implName: string
  specVersion: number
  implVersion: number
  /** Absent from the oldest runtimes. */
  transactionVersion?: number
  stateVersion: 0 | 1
}

const CUSTOM = 0
const START = 8
/** An id of eight bytes, and a u32. */
const API_SIZE = 12

/** The custom sections, by name. */
function readSections(wasm: Uint8Array): Map<string | undefined, Uint8Array> {
  const sections = new Map<string | undefined, Uint8Array>()
  const r = new Reader(wasm)
  for (r.take(WASM_HEAD); r.at < r.end; ) {
    const { id, body } = nextSection(r)
    // It would run as the module is instantiated, beyond any guard.
    if (id === START) refuseCode('The code has a start function, which no node accepts')
    if (id !== CUSTOM) continue
    const inner = new Reader(body)
    const name = fromUtf8(body.subarray(inner.take(leb128(inner)), inner.at))
    if (!sections.has(name)) sections.set(name, body.subarray(inner.at))
  }
  return sections
}

/** The encoded `RuntimeVersion` of the code's own sections, or `undefined` for code too old to have them. */
export function embeddedVersion(wasm: Uint8Array): Uint8Array | undefined {
  try {
    const sections = readSections(wasm)
    const [version, apis] = [sections.get('runtime_version'), sections.get('runtime_apis')]
    if (!version || !apis) return version
    const r = new Reader(version)
    r.take(r.compact())
    r.take(r.compact() + 12)
    const start = r.at
    r.take(r.compact() * API_SIZE)
    return concat(
      version.subarray(0, start),
      compactBytes(Math.floor(apis.length / API_SIZE)),
      apis,
      version.subarray(r.at),
    )
  } catch (error) {
    if (error instanceof SubscaleError && error.code !== 'invalid-code')
      refuseCode('The WebAssembly is damaged or cut off')
    throw error
  }
}

export function decodeVersion(bytes: Uint8Array): CodeVersion {
  const r = new Reader(bytes)
  const text = (): string => fromUtf8(bytes.subarray(r.take(r.compact()), r.at)) ?? ''
  const u32 = (): number => uint32At(bytes, r.take(4))
  const read = (): CodeVersion => {
    const [specName, implName] = [text(), text()]
    const [, specVersion, implVersion] = [u32(), u32(), u32()]
    r.take(r.compact() * API_SIZE)
    const transaction = r.at < r.end && { transactionVersion: u32() }
    // The byte is now `system_version`, in which 2 also means state version 1.
    return {
      specName,
      implName,
      specVersion,
      implVersion,
      ...transaction,
      stateVersion: r.at < r.end && r.byte() ? 1 : 0,
    }
  }
  return tolerating(undefined, read) ?? refuseCode("The code's version is damaged")
}
