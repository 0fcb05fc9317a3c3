// Where a command's QR codes go.

import { resolve } from 'node:path'
import { type Command, Option } from 'commander'
import { type CommonOptions, withOutput } from '../command'
import { misuse } from '../failure'
import { checkOutput, type OutputOptions, writeOutput } from '../files'
import { gifOf } from './pictures'
import { hasScreen, showCodes } from './screen'

export type CodeOptions = CommonOptions & OutputOptions & { gif?: string; qr: boolean }

export const withCodes = (command: Command, instead: string): Command =>
  withOutput(command)
    .option('--gif <file>', 'write the QR code as a picture, in place of drawing it')
    .addOption(new Option('--no-qr', `draw no QR code: print only ${instead}`))

export function checkCodeOutputs(options: CodeOptions): void {
  const { gif, out } = options
  if (gif === '-' || (gif !== undefined && out !== undefined && resolve(gif) === resolve(out)))
    misuse('--gif takes a file of its own')
  checkOutput({ ...options, out: gif })
  checkOutput(options)
}

export const drawsCodes = ({ qr, json, gif }: CodeOptions): boolean => qr && !json && gif === undefined

export async function writeGif(options: CodeOptions, codes: readonly Uint8Array[]): Promise<void> {
  if (options.gif !== undefined) writeOutput({ ...options, out: options.gif }, await gifOf(codes))
}

/** The result as text, and then its codes as a picture or on the terminal. */
export async function answerWith(
  options: CodeOptions,
  text: string,
  codes: readonly Uint8Array[],
): Promise<void> {
  await writeGif(options, codes)
  writeOutput(options, text)
  if (drawsCodes(options) && hasScreen()) await showCodes(codes)
}
