import { spawnSync } from 'node:child_process'
import { cpSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, inject } from 'vitest'
import { ROOT, userFolder } from '../support/project'

export const { tarball, folder } = inject('packed')
export const tool = (path) => join(ROOT, 'test/runtimes/node_modules', path)

/** A user's project with the packed library, `polkadot.scale`, `files`, and links to these `tools`. */
export function packedProject(files = {}, tools = []) {
  const cwd = userFolder({ 'package.json': '{"type":"module"}', ...files })
  const modules = join(cwd, 'node_modules')
  rmSync(modules, { recursive: true })
  cpSync(join(folder, 'node_modules'), modules, { recursive: true, verbatimSymlinks: true })
  for (const name of tools) symlinkSync(tool(name), join(modules, name))
  /** The output of a run that must succeed. */
  const run = (command, args, options = {}) => {
    const { status, stdout, stderr } = spawnSync(command, args, {
      cwd,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      ...options,
    })
    expect(status, stdout + stderr).toBe(0)
    return stdout
  }
  return { cwd, run, node: (...args) => run(process.execPath, args) }
}

/** The code blocks of a page in one language. */
export const blocksOf = (page, language) =>
  [
    ...readFileSync(join(ROOT, page), 'utf8').matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms')),
  ].map(([, code]) => code)
