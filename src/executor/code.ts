import type { ByteArray } from '../core/bytes'
import { checkKeys } from '../core/checks'
import { expected, fail } from '../core/errors'
import { type BytesLike, type Hex, toBytes, toHex } from '../core/hex'
import { hidden } from '../core/hidden'
import { once } from '../core/memo'
import { blake2b256 } from '../hash/blake2'
import type { Runtime } from '../metadata/runtime'
import { loadRuntime } from '../metadata/runtime'
import { Reader } from '../scale/reader'
import { type Hasher, hasherOf } from '../trie/node'
import { type CodeInput, readCodeInput } from './code-input'
import { type Call, type CallResult, type Guard, Machine, refuseModule } from './machine'
import { type CodeVersion, decodeVersion, embeddedVersion } from './sections'
import { type StateInput, stateOf } from './state'
import { unpack } from './unpack'

/** A runtime's code, compiled. */
export interface Code {
  /** The BLAKE2b-256 of the code as it was given, which is what an upgrade authorizes. */
  readonly hash: Hex
  readonly version: CodeVersion
  /** The metadata's bytes, in the newest stable version unless told. */
  metadata(version?: 14 | 15 | 16): Promise<ByteArray>
  /** Runs a function such as `Core_version`, on an empty state unless given one. The state is never changed. */
  call(name: string, args: BytesLike, state?: StateInput): Promise<CallResult>
}

/** The options of `loadCode`. */
export interface CodeOptions {
  /** Wraps each run of the code. WebAssembly cannot stop its own endless loop, but Node's `vm` can from here. */
  guard?: Guard
  /** The chain's hash, for a dry run's header and for a call that asks for a root. BLAKE2b-256 unless told. */
  hasher?: Hasher
}

const STABLE_VERSIONS = [16, 15, 14] as const
const AT_VERSION = 'Metadata_metadata_at_version'

const unguarded: Guard = (step) => step()
const plainCall = (name: string, ...args: number[]): Call => ({
  name,
  args: Uint8Array.from(args),
  state: stateOf(new Map()),
})

/** The calls that may give the metadata, best first. Old runtimes have only the last. */
function metadataCalls({ exports }: Machine, version: number | undefined): Call[] {
  if (version !== undefined && !STABLE_VERSIONS.includes(version as 14))
    expected('14, 15 or 16 for the metadata version', version, 'invalid-argument')
  if (!exports.has(AT_VERSION)) return [plainCall('Metadata_metadata')]
  return (version ? [version] : STABLE_VERSIONS).map((each) => plainCall(AT_VERSION, each, 0, 0, 0))
}

function metadataIn(
  { name }: Call,
  { result }: CallResult,
  version: number | undefined,
): Uint8Array | undefined {
  const r = new Reader(result)
  if (name === AT_VERSION && !r.flag('an Option')) return undefined
  const bytes = result.slice(r.take(r.compact()), r.at)
  return version === undefined || bytes[4] === version ? bytes : undefined
}

const noMetadata = (version: number | undefined): never =>
  fail('unsupported', `The runtime does not offer metadata ${version ? `v${version}` : 'v14, v15 or v16'}`)

/** What stands behind a `Code`. */
export interface Loaded {
  machine: Machine
  /** The runtime of the code's own metadata. */
  runtime(): Promise<Runtime>
}

const loaded = /* @__PURE__ */ hidden<Loaded>()

export const loadedOf = (code: Code): Loaded =>
  loaded.of(code) ?? fail('invalid-argument', 'Expected code from loadCode')

function prepare(
  input: CodeInput,
  guard: Guard,
): { hash: Hex; wasm: Uint8Array; version: Uint8Array | undefined } {
  if (typeof WebAssembly !== 'object')
    fail('unsupported', 'Running a runtime needs WebAssembly, which this engine lacks')
  const stored = readCodeInput(input)
  const wasm = guard(() => unpack(stored))
  return { hash: toHex(blake2b256(stored)), wasm, version: embeddedVersion(wasm) }
}

/**
 * Unpacks and compiles a runtime's code.
 *
 * @example loadRuntime(await (await loadCode(await readFile('runtime.compact.compressed.wasm'))).metadata())
 */
export async function loadCode(input: CodeInput, options: CodeOptions = {}): Promise<Code> {
  checkKeys(options as unknown, ['guard', 'hasher'], 'option', 'invalid-argument')
  const { guard = unguarded } = options
  // Without one, v16 may name the hasher.
  const hasher = options.hasher === undefined ? undefined : hasherOf(options.hasher)
  if (typeof guard !== 'function') expected('a function for guard', guard, 'invalid-argument')
  const { hash, wasm, version } = prepare(input, guard)
  const machine = new Machine(await WebAssembly.compile(wasm as ByteArray).catch(refuseModule), guard)
  const known = new Map<number | undefined, Uint8Array>()

  async function metadata(wanted?: number): Promise<Uint8Array> {
    for (const call of metadataCalls(machine, wanted)) {
      const bytes = known.get(wanted) ?? metadataIn(call, await machine.call(call), wanted)
      if (bytes) return known.set(wanted, bytes) && bytes.slice()
    }
    return noMetadata(wanted)
  }

  const code: Code = {
    hash,
    version: decodeVersion(version ?? (await machine.call(plainCall('Core_version'))).result),
    metadata,
    call: async (name, args, state = new Map()) =>
      machine.call({ name, args: toBytes(args).slice(), state: stateOf(state), hasher }),
  }
  return loaded.attach(code, {
    machine,
    runtime: once(async () => loadRuntime(await metadata(), { compile: false, hasher })),
  })
}

/** `loadCode` for those who need only facts, and need them at once: the command, and the page's worker. */
export function readCodeNow(
  input: CodeInput,
  guard: Guard = unguarded,
): Pick<Code, 'hash' | 'version'> & { metadata(version?: number): Uint8Array } {
  const { hash, wasm, version } = prepare(input, guard)
  let module: WebAssembly.Module
  try {
    module = new WebAssembly.Module(wasm as ByteArray)
  } catch (error) {
    return refuseModule(error)
  }
  const machine = new Machine(module, guard)
  function metadata(wanted?: number): Uint8Array {
    for (const call of metadataCalls(machine, wanted)) {
      const bytes = metadataIn(call, machine.callNow(call), wanted)
      if (bytes) return bytes
    }
    return noMetadata(wanted)
  }
  return {
    hash,
    version: decodeVersion(version ?? machine.callNow(plainCall('Core_version')).result),
    metadata,
  }
}
