#!/usr/bin/env node
import { CommanderError } from 'commander'
import { Failure, inFlags } from './failure'
import { tell } from './output'
import { createProgram } from './program'

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has all that it wants.
  if (error.code === 'EPIPE') process.exit()
  tell([`error: Cannot write the result: ${error.code}`])
  process.exit(1)
})
process.stderr.on('error', () => {})

try {
  await createProgram().parseAsync()
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2
  else {
    tell([`error: ${error instanceof Error ? inFlags(error.message) : String(error)}`])
    process.exitCode = error instanceof Failure ? error.exitCode : 1
  }
}
