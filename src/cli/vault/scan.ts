// What QR codes hold, from pictures and from hex.

import { existsSync } from 'node:fs'
import { decodeText, utf8 } from '../../core/text'
import { FrameScanner } from '../../devices/frames'
import { parseHex } from '../arguments'
import { about, refuse } from '../failure'
import { nameOf, readBytes } from '../files'
import { tell, warn } from '../output'
import { codesInPicture } from './pictures'

const VAULT_TEXT = /^\s*(secret|substrate|ethereum):/i
const HEX = /^\s*(0x|[\da-f]{8})[^./\\]*$/i
const NO_CODE =
  'No QR code can be read in the picture. It must be sharp, and show the whole code with its border'
const LISTED = 20

interface Content {
  name: string
  /** A picture's bytes, or text as it was given. */
  value: Uint8Array | string
}

/** An argument is hex, or a file of a picture or of lines. Only a picture without a code gives nothing. */
async function contentsOf(argument: string, place: string): Promise<Content[]> {
  // Vault's text may be a secret, which a missing file's name would repeat.
  if (VAULT_TEXT.test(argument) || (HEX.test(argument) && !existsSync(argument)))
    return [{ name: place, value: argument }]
  const path = argument.replace(/^@/, '')
  const name = nameOf(path)
  const bytes = readBytes(path, /\s.*\s.*\s/.test(path) && !path.includes('.') ? place : path)
  const codes = await codesInPicture(bytes, name)
  if (codes) return codes.map((value) => ({ name, value }))
  const text =
    decodeText(bytes) ?? refuse(`${name} is neither hex nor a PNG, JPEG or GIF picture. Save a photo as JPEG`)
  const lines = text
    .split(/\r\n?|\n/)
    .flatMap((value, i) => (value.trim() ? [{ name: `${name}, line ${i + 1}`, value: value.trim() }] : []))
  return lines.length ? lines : refuse(`${name} is empty`)
}

/** The one code of a phone's reply. */
export async function readReply(argument: string): Promise<Uint8Array | string> {
  const contents = await contentsOf(argument, 'the reply')
  if (!contents.length) refuse(NO_CODE)
  if (new Set(contents.map(({ value }) => String(value))).size > 1)
    refuse('A reply is one QR code or one line of hex, and this has several')
  return contents[0].value
}

/** Such as `1-3, 7`, counted from 1 as on a screen. */
function rangesOf(indices: readonly number[]): string {
  const starts = indices.filter((index, i) => indices[i - 1] !== index - 1)
  const ends = indices.filter((index, i) => indices[i + 1] !== index + 1)
  const ranges = starts
    .slice(0, LISTED)
    .map((start, i) => (start === ends[i] ? `${start + 1}` : `${start + 1}-${ends[i] + 1}`))
  return ranges.join(', ') + (starts.length > LISTED ? ' and more' : '')
}

const frameOf = (value: Uint8Array | string): Uint8Array =>
  typeof value !== 'string' ? value : VAULT_TEXT.test(value) ? utf8(value.trim()) : parseHex(value)

/** The payload that a wallet's frames add up to. */
export async function scanFrames(inputs: readonly string[]): Promise<Uint8Array> {
  const scanner = new FrameScanner()
  let progress: string | undefined
  for (const [i, input] of inputs.entries()) {
    const contents = await contentsOf(input, `Argument ${i + 1}`)
    if (!contents.length) warn(`${nameOf(input)}: ${NO_CODE}`)
    for (const { name, value } of contents) {
      const { received, total, restarted } = about(name, () => scanner.add(frameOf(value)))
      if (restarted)
        warn(`${name}: This frame is of another request, so the scan starts again. It had ${progress}`)
      progress = `${received} of ${total} frame${total === 1 ? '' : 's'}`
    }
    if (contents.length && inputs.length > 1 && process.stderr.isTTY)
      tell([`${contents[0].name}: ${progress}`])
  }
  if (!progress) refuse('No frame was read')
  const payload =
    scanner.payload() ?? refuse(`Read only ${progress}. Missing: ${rangesOf(scanner.missing())}`)
  tell([`Read ${progress}`])
  return payload
}
