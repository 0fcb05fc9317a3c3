import { openSync } from 'node:fs'
import { createInterface } from 'node:readline'
import { Writable } from 'node:stream'
import { isatty, ReadStream } from 'node:tty'
import { Failure, refuse } from './failure'

/** The terminal itself, since standard input may be carrying a file. */
export function openTerminal(): ReadStream | undefined {
  if (!isatty(2)) return undefined
  if (isatty(0)) return process.stdin
  try {
    return new ReadStream(openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+'))
  } catch {
    return undefined
  }
}

/** Asks on the terminal. Without one, it fails with `otherwise`, which says how to answer in a script. */
export function ask(
  question: string,
  { hidden, otherwise }: { hidden: boolean; otherwise: string },
): Promise<string> {
  const input = openTerminal()
  if (!input) throw new Failure(`There is no terminal to ask on: ${otherwise}`, 2)
  const output = hidden ? new Writable({ write: (_chunk, _encoding, done) => done() }) : process.stderr
  const lines = createInterface({ input, output, terminal: true, historySize: 0, prompt: question })
  if (hidden) process.stderr.write(question)
  else lines.prompt()
  return new Promise((resolve, reject) => {
    let answer: string | undefined
    lines.once('line', (line) => {
      answer = line
      lines.close()
    })
    lines.once('close', () => {
      if (hidden || answer === undefined) process.stderr.write('\n')
      if (input !== process.stdin) input.destroy()
      if (answer === undefined) reject(new Failure('Cancelled'))
      else resolve(answer)
    })
  })
}

/** Goes on only after a yes. */
export async function confirm(question: string, declined = 'Nothing was signed'): Promise<void> {
  const answer = await ask(`${question} [y/N] `, {
    hidden: false,
    otherwise: 'give --yes to sign without being asked',
  })
  if (!/^y(es)?$/i.test(answer.trim())) refuse(declined)
}
