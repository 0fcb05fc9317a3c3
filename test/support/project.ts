import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { decodeMetadata, encodeMetadata } from 'subscale'
import { afterAll } from 'vitest'
import { polkadotV15 } from './fixtures'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))

const folders = []
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true })
})

/** A user's folder: it has the built package installed, `polkadot.scale`, and `files`. */
export function userFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'subscale-'))
  folders.push(folder)
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(ROOT, join(folder, 'node_modules/subscale'))
  symlinkSync(join(ROOT, 'node_modules/fast-check'), join(folder, 'node_modules/fast-check'))
  const all = { 'polkadot.scale': encodeMetadata(decodeMetadata(polkadotV15)), ...files }
  for (const [name, content] of Object.entries(all)) writeFileSync(join(folder, name), content)
  return folder
}

export const runNode = (args, options = {}) =>
  spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8', maxBuffer: 2 ** 28, ...options })
