import { spawnSync } from 'node:child_process'
import { COMMAND } from './cli'

/** util-linux's `script` gives a program a real terminal. */
export const hasTerminal = spawnSync('script', ['-qec', 'true', '/dev/null']).status === 0

/** The last 24 rows of a terminal of 80 columns, once the command has had `answer` and ended. */
export function lastScreen(cli, args, answer = 'n\n') {
  const command = `stty rows 24 cols 80; "${process.execPath}" "${COMMAND}" ${args}`
  const { stdout } = spawnSync('script', ['-qec', command, '/dev/null'], {
    cwd: cli.cwd,
    input: answer,
    encoding: 'utf8',
    env: { PATH: process.env.PATH, NO_COLOR: '1', SUBSCALE_METADATA: 'polkadot.scale' },
  })
  // What follows the question is not on the screen while it is asked.
  const [asked] = stdout.split(/(?<=\[y\/N\])/)
  return asked
    .split('\r\n')
    .flatMap((line) => line.match(/.{1,80}/g) ?? [''])
    .slice(-24)
    .join('\n')
}
