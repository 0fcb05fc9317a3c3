// What the online commands share: the terminal, files, and the `subscale` command.
import { spawnSync } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { existsSync, lstatSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const COMMAND = fileURLToPath(new URL('dist/cli/subscale.js', import.meta.resolve('subscale/package.json')))

export class Misuse extends Error {}

/** A node's text must not steer the terminal. */
export const printable = (text) =>
  String(text).replace(
    /[\p{Cc}\p{Bidi_Control}]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

export const say = (line) => console.log(printable(line))
export const tell = (line) => console.error(printable(line))

/** The output of the `subscale` command, given the content of its `--metadata` file and any standard input. */
export function subscale(args, metadata, input) {
  const folder = mkdtempSync(join(tmpdir(), 'subscale-'))
  try {
    const file = join(folder, 'metadata')
    writeFileSync(file, metadata)
    const { status, stdout, error } = spawnSync(process.execPath, [COMMAND, '--metadata', file, ...args], {
      input,
      stdio: [input ? 'pipe' : 'inherit', 'pipe', 'inherit'],
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    })
    if (status !== 0) throw error ?? Object.assign(new Error('The subscale command was stopped'), { status })
    return stdout
  } finally {
    rmSync(folder, { recursive: true })
  }
}

export function checkNewFolder(folder) {
  if (lstatSync(folder, { throwIfNoEntry: false }))
    throw new Error(`${folder} exists already. Give --out a new name`)
  if (!existsSync(dirname(folder)))
    throw new Error(`Cannot write ${folder}: ${dirname(folder)} does not exist`)
}

/** All the files appear at once, or none does. A rename never replaces a folder that holds anything. */
export function writeFolder(folder, files) {
  const temporary = join(dirname(folder), `.subscale-${randomUUID()}.tmp`)
  try {
    mkdirSync(temporary)
    for (const [name, content] of Object.entries(files))
      writeFileSync(join(temporary, name), content, { flush: true })
    renameSync(temporary, folder)
  } catch (error) {
    throw new Error(`Cannot write ${folder}: ${error.code}`)
  } finally {
    rmSync(temporary, { recursive: true, force: true })
  }
  tell(
    `Wrote ${Object.keys(files)
      .map((name) => join(folder, name))
      .join(', ')}`,
  )
}
