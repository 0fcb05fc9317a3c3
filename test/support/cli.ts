import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { ROOT, runNode, userFolder } from './project'

export const COMMAND = join(ROOT, 'dist/cli/subscale.js')

/** The built command, in a folder of its own with `polkadot.scale` and `files`. */
export function commandIn(files = {}) {
  const cwd = userFolder(files)
  const run = (args, { env, input = '' } = {}) =>
    runNode([COMMAND, ...(typeof args === 'string' ? args.split(' ') : args)], {
      cwd,
      input,
      env: { SUBSCALE_METADATA: 'polkadot.scale', ...env },
    })
  return {
    cwd,
    run,
    /** The output of a run that must succeed. */
    ok(args, options?) {
      const { status, stdout, stderr } = run(args, options)
      expect(status, stderr).toBe(0)
      return stdout.trimEnd()
    },
    /** The message of a run that must fail cleanly. */
    failing(args, status = 1, options?) {
      const result = run(args, options)
      expect(result).toMatchObject({ status, stdout: '' })
      expect(result.stderr).not.toMatch(/\n\s+at /)
      return result.stderr
    },
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
    write: (name, content) => writeFileSync(join(cwd, name), content),
    has: (name) => existsSync(join(cwd, name)),
  }
}
