import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** Packs the library once, and installs it as a user would. */
export function setup({ provide, config }) {
  const folder = mkdtempSync(join(tmpdir(), 'subscale-packed-'))
  const npm = (args, cwd) => execFileSync('npm', args, { cwd, encoding: 'utf8', stdio: 'pipe' })
  const name = npm(['pack', '--silent', '--pack-destination', folder], config.root).trim().split('\n').at(-1)
  writeFileSync(join(folder, 'package.json'), '{}')
  npm(['install', `./${name}`, 'fast-check@4'], folder)
  provide('packed', { folder, tarball: join(folder, name) })
  return () => rmSync(folder, { recursive: true })
}
