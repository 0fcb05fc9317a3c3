import { randomUUID } from 'node:crypto'
import {
  existsSync,
  fstatSync,
  linkSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import { decodeText } from '../core/text'
import { misuse, refuse } from './failure'
import { tell } from './output'

const REASONS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
  ENAMETOOLONG: 'the name is too long',
}

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? 'unknown error'
const reasonOf = (error: unknown): string => REASONS[codeOf(error)] ?? codeOf(error)

/** What all paths and links to one file have in common. */
function identityOf(path: string): string | undefined {
  try {
    const stats = path === '-' ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true })
    if (!stats.isFile()) return undefined
    // Some network drives number no files.
    return stats.ino ? `${stats.dev}:${stats.ino}` : realpathSync.native(path)
  } catch {
    return undefined
  }
}

const inputs = new Set<string>()
/** The output, once it has been checked, so that an input that is read later is refused before any prompt. */
let plannedOutput: string | undefined

function protectInputs(): void {
  const identity = plannedOutput && identityOf(plannedOutput)
  if (identity && inputs.has(identity))
    refuse(`Cannot write ${plannedOutput}: it is an input of this command. Give --out another file`)
}

function noteInput(path: string | undefined): void {
  const identity = path && identityOf(path)
  if (identity) inputs.add(identity)
}

let stdinTaken = false

function readStdin(): Buffer {
  if (stdinTaken) misuse('Only one input can come from standard input')
  stdinTaken = true
  const chunks: Buffer[] = []
  for (let length = -1; length; ) {
    const chunk = Buffer.alloc(65536)
    try {
      length = readSync(0, chunk)
      chunks.push(chunk.subarray(0, length))
    } catch (error) {
      if (codeOf(error) === 'EOF') break
      // A parent may hand over a non-blocking pipe that has no data yet.
      if (codeOf(error) !== 'EAGAIN') throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10)
    }
  }
  return Buffer.concat(chunks)
}

/** A file, or standard input for `-`. `name` stands in messages for a path that may be a misplaced secret. */
export function readBytes(path: string, name = path): Uint8Array {
  noteInput(path)
  protectInputs()
  try {
    return path === '-' ? readStdin() : readFileSync(path)
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code) throw error
    return refuse(`Cannot read ${name.length > 200 ? 'the file' : name}: ${reasonOf(error)}`)
  }
}

export function readText(path: string, name = path): string {
  return (
    decodeText(readBytes(path, name)) ??
    refuse(`Cannot read ${name}: it is not text in UTF-8 or UTF-16. Save it as UTF-8`)
  )
}

export interface OutputOptions {
  out?: string
  force?: boolean
}

/** These are kept even where the command turns out not to need them. */
type SecretFiles = Partial<Record<'secretFile' | 'keystore' | 'passwordFile', string>>

const refuseExisting = (path: string): never => refuse(`${path} exists already. Use --force to replace it`)

/** Fails early, before a prompt or long work, where the output could not be written. */
export function checkOutput(options: OutputOptions & SecretFiles, { converts = false } = {}): void {
  const { out, force, secretFile, keystore, passwordFile } = options
  if (out === undefined || out === '-') return
  if (!existsSync(dirname(out))) refuse(`Cannot write ${out}: its folder does not exist`)
  if (!existsSync(out)) return
  if (!statSync(out).isFile()) refuse(`Cannot write ${out}: it is not a regular file`)
  for (const path of [secretFile, keystore, passwordFile]) noteInput(path)
  if (!converts) plannedOutput = out
  protectInputs()
  if (!force) refuseExisting(out)
}

function moveIntoPlace(temporary: string, path: string): void {
  try {
    linkSync(temporary, path)
  } catch (error) {
    if (codeOf(error) === 'EEXIST') throw error
    // USB sticks have no hard links, so the name is claimed first instead.
    writeFileSync(path, '', { flag: 'wx' })
    renameSync(temporary, path)
  }
}

/**
 * Writes to standard output, or to `--out` whole or not at all. No input is replaced, unless the command
 * `converts` its only one.
 */
export function writeOutput(
  options: OutputOptions,
  content: string | Uint8Array,
  { secret = false, converts = false } = {},
): void {
  const { out, force } = options
  if (out === undefined || out === '-') {
    if (typeof content !== 'string' && process.stdout.isTTY)
      misuse('The result is binary: give --out FILE, or redirect it')
    process.stdout.write(content)
    return
  }
  checkOutput(options, { converts })
  const path = existsSync(out) ? realpathSync(out) : out
  const temporary = join(dirname(path), `.subscale-${randomUUID()}.tmp`)
  try {
    writeFileSync(temporary, content, { flag: 'wx', mode: secret ? 0o600 : 0o666, flush: true })
    if (force) renameSync(temporary, path)
    else moveIntoPlace(temporary, path)
  } catch (error) {
    if (codeOf(error) === 'EEXIST') refuseExisting(out)
    refuse(`Cannot write ${out}: ${reasonOf(error)}`)
  } finally {
    rmSync(temporary, { force: true })
  }
  tell([`Wrote ${out}`])
}

export const nameOf = (path: string): string => (path === '-' ? 'standard input' : path)
