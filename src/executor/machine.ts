import type { ByteArray } from '../core/bytes'
import { unknownName } from '../core/checks'
import { fail, SubscaleError, tolerating } from '../core/errors'
import { type Hex, toHex } from '../core/hex'
import { fromCodes, fromUtf8 } from '../core/text'
import type { Hasher } from '../trie/node'
import type { State } from '../trie/proof'
import { cryptoFunctions, type StandIn } from './host-crypto'
import { embeddedVersion } from './sections'
import { refuseCode, unpack } from './unpack'

// One compiled runtime, and the running of one call on a fresh instance of it.

import { Heap, PAGES } from './heap'
import { type HostFunctions, optionalBytes, storageFunctions } from './host-storage'
import { type Changes, Overlay } from './overlay'

/** Runs a step that may never end, and throws to stop it. */
export type Guard = <T>(step: () => T) => T

export interface Call {
  name: string
  args: Uint8Array
  state: State
  standIn?: StandIn
  hasher?: Hasher
  /** Hears each write to the main trie, in order. */
  onWrite?(key: Hex, value: Uint8Array): void
}

/** What a runtime's function gave, and what it would change. */
export interface CallResult {
  result: ByteArray
  changes: Changes
}

const LOG_ERRORS = 1
const LONGEST_MESSAGE = 600

/** Nodes give no version for code that they cannot read. */
function versionOfCode(code: Uint8Array): Uint8Array | undefined {
  const wasm = tolerating(undefined, () => unpack(code))
  const version = wasm && tolerating(null, () => embeddedVersion(wasm))
  if (wasm && version === undefined)
    fail('unsupported', 'The runtime asks for the version of code that has no version section')
  return version ?? undefined
}

export class Machine {
  readonly exports: ReadonlySet<string>
  private readonly module: WebAssembly.Module
  private readonly guard: Guard
  private readonly imports: WebAssembly.Imports = {}
  /** At its full size from the start, so that no view of it ever detaches. Wiping it is cheaper than a new one. */
  private readonly memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES })
  private used = 0
  private host: HostFunctions = {}
  private queue: Promise<unknown> = Promise.resolve()

  constructor(module: WebAssembly.Module, guard: Guard) {
    this.module = module
    this.guard = guard
    this.exports = new Set(WebAssembly.Module.exports(module).map(({ name }) => name))
    if (!this.exports.has('__heap_base'))
      refuseCode('This WebAssembly is no Substrate runtime: it exports no __heap_base')
    const env: WebAssembly.ModuleImports = Object.create(null)
    for (const { name, kind } of WebAssembly.Module.imports(module))
      env[name] = kind === 'memory' ? this.memory : (...args: unknown[]) => this.hostFunction(name)(...args)
    this.imports.env = env
  }

  /** Runtimes import functions for their keystore and offchain work that no block ever calls. */
  private hostFunction(name: string): HostFunctions[string] {
    return Object.hasOwn(this.host, name)
      ? this.host[name]
      : fail(
          'unsupported',
          `The runtime called the host function ${name.slice(0, 100)}, which this host does not have`,
        )
  }

  private wipe({ name }: Call): void {
    if (!this.exports.has(name) || name.startsWith('__'))
      unknownName(
        'not-found',
        'runtime function',
        name,
        [...this.exports].filter((own) => /^[A-Z]/.test(own)),
      )
    new Uint8Array(this.memory.buffer).fill(0, 0, this.used)
  }

  /** Calls take turns, since they share the memory. */
  call(call: Call): Promise<CallResult> {
    const result = this.queue.then(async () => {
      this.wipe(call)
      return this.run(await WebAssembly.instantiate(this.module, this.imports).catch(refuseModule), call)
    })
    this.queue = result.catch(() => {})
    return result
  }

  /** A browser's main thread refuses this for large code. */
  callNow(call: Call): CallResult {
    this.wipe(call)
    let instance: WebAssembly.Instance
    try {
      instance = new WebAssembly.Instance(this.module, this.imports)
    } catch (error) {
      return refuseModule(error)
    }
    return this.run(instance, call)
  }

  private run(
    { exports }: WebAssembly.Instance,
    { name, args, state, standIn, hasher, onWrite }: Call,
  ): CallResult {
    const own = Object.values(exports).find(
      (value) => value instanceof WebAssembly.Memory && value !== this.memory,
    ) as WebAssembly.Memory | undefined
    const heap = new Heap(
      own ? grown(own) : this.memory,
      (exports.__heap_base as WebAssembly.Global).value >>> 0,
    )
    const overlay = new Overlay(state)
    const storage = storageFunctions(heap, overlay, hasher)
    let lastError: string | undefined
    const remember = (span: bigint): void => {
      const bytes = heap.read(span).subarray(0, 4 * LONGEST_MESSAGE)
      lastError = (fromUtf8(bytes) ?? fromCodes(bytes)).slice(0, LONGEST_MESSAGE).replace(/\s+/g, ' ')
    }
    const ignore = (): void => {}
    this.host = {
      ...storage,
      ...cryptoFunctions(heap, standIn),
      ext_storage_set_version_1(key, value) {
        onWrite?.(toHex(heap.read(key)), heap.read(value).slice())
        storage.ext_storage_set_version_1(key, value)
      },
      ext_allocator_malloc_version_1: (size) => heap.allocate(size >>> 0),
      ext_allocator_free_version_1: (pointer) => heap.free(pointer >>> 0),
      // A panic logs its message whatever the level, and then traps.
      ext_logging_max_level_version_1: () => 0,
      ext_logging_log_version_1: (level, _, message) => (level <= LOG_ERRORS ? remember(message) : undefined),
      ext_panic_handler_abort_on_panic_version_1(message) {
        remember(message)
        throw new WebAssembly.RuntimeError('panic')
      },
      ext_misc_runtime_version_version_1: (code) => heap.write(optionalBytes(versionOfCode(heap.read(code)))),
      ext_misc_print_utf8_version_1: ignore,
      ext_misc_print_hex_version_1: ignore,
      ext_misc_print_num_version_1: ignore,
      // These write only to a node's own database.
      ext_offchain_index_set_version_1: ignore,
      ext_offchain_index_clear_version_1: ignore,
      ext_transaction_index_index_version_1: ignore,
      ext_transaction_index_renew_version_1: ignore,
    }
    try {
      const span = this.guard(() => {
        try {
          return (exports[name] as (pointer: number, length: number) => unknown)(heap.put(args), args.length)
        } catch (error) {
          throw explain(error, name, lastError)
        }
      })
      if (typeof span !== 'bigint') refuseCode(`${name} is no runtime function`)
      return { result: heap.read(span).slice(), changes: overlay.changes() }
    } finally {
      this.used = heap.end
      this.host = {}
    }
  }
}

function grown(memory: WebAssembly.Memory): WebAssembly.Memory {
  try {
    memory.grow(Math.max(0, PAGES - memory.buffer.byteLength / 2 ** 16))
  } catch {
    // It declares a lower maximum, and so has to do with that.
  }
  return memory
}

export const refuseModule = (error: unknown): never =>
  refuseCode(
    `The code is damaged, or is no Substrate runtime. ${String((error as Error).message).slice(0, 200)}`,
  )

function explain(error: unknown, name: string, logged: string | undefined): unknown {
  if (error instanceof SubscaleError) return error
  const { name: kind, message } = (error ?? {}) as Error
  if (error instanceof WebAssembly.RuntimeError)
    return new SubscaleError(
      'runtime-failed',
      logged ? `The runtime panicked in ${name}: ${logged}` : `The runtime trapped in ${name}: ${message}`,
    )
  if (/call stack|recursion/i.test(message))
    return new SubscaleError('runtime-failed', `The runtime ran out of stack in ${name}`)
  return kind === 'TypeError' && /BigInt|not a function/.test(message)
    ? new SubscaleError('invalid-code', `The code does not call its host as a runtime does, in ${name}`)
    : error
}
