import { type EvidenceFlags, openForReview, refuseFailing } from '../evidence'

// We ask, and a phone signs.

import { toHex } from '../../core/hex'
import { NUMBERED_HEAD, SLICE } from '../../devices/frames'
import { attachVaultReply, toVaultFrames, vaultWarning } from '../../devices/vault-ask'
import type { SchemeName } from '../../keys/key-pair'
import { subjectOf } from '../../review/subject'
import { integerOf, optionalBytes } from '../arguments'
import { type ChainOptions, givenToken } from '../chain'
import type { CommonOptions } from '../command'
import { writeSigned } from '../commands/tx-sign'
import { refuse } from '../failure'
import { checkOutput, type OutputOptions, writeOutput } from '../files'
import { jsonText, tell, warn } from '../output'
import { confirm } from '../prompt'
import { reviewLines } from '../review'
import { type CodeOptions, checkCodeOutputs, drawsCodes, writeGif } from './codes'
import { FRAME_MILLISECONDS } from './pictures'
import { readReply } from './scan'
import { bytesThatFit, hasScreen, printCodes, showCodes } from './screen'

type Options = CodeOptions &
  EvidenceFlags &
  ChainOptions & { scheme?: SchemeName; publicKey?: string; frameSize?: string; yes?: boolean }

const LEAST_FRAME_SIZE = 32
/** A frame that the camera misses costs another round. */
const MANY_FRAMES = 60
const MORE_ROOM = 'Enlarge the window or shrink its font, or give --gif FILE'

async function fittingSize(): Promise<number> {
  const size = (await bytesThatFit(SLICE + NUMBERED_HEAD)) - NUMBERED_HEAD
  return size >= LEAST_FRAME_SIZE ? size : refuse(`This terminal is too small for QR codes. ${MORE_ROOM}`)
}

export async function askPhone(options: Options, file: string): Promise<void> {
  const opened = await openForReview(options, file)
  const { runtime, request } = opened
  checkCodeOutputs(options)
  const review = opened.review()
  if (review.refusal) refuse(`${review.refusal}. No frames were made`)
  const draws = drawsCodes(options) && options.out === undefined
  const animates = draws && Boolean(process.stdout.isTTY) && hasScreen()
  const given = options.frameSize === undefined ? undefined : integerOf('--frame-size', options.frameSize)
  const frameSize = given ?? (animates ? await fittingSize() : SLICE)
  const hasProof = Boolean(subjectOf(runtime, request).metadataHash)
  const frames = toVaultFrames(hasProof ? await opened.hashedRuntime() : runtime, request, {
    token: givenToken(options),
    scheme: options.scheme,
    publicKey: optionalBytes('--public-key', options.publicKey),
    frameSize,
  })
  tell(reviewLines(review, process.stderr))
  refuseFailing(options, review)
  const warning = vaultWarning(runtime, request)
  if (warning) warn(warning)
  if (!hasProof) tell(["Without a metadata hash, the phone needs this runtime's metadata."])

  if (animates) {
    if (given === undefined && frameSize < SLICE && frames.length > MANY_FRAMES)
      warn(
        `In so small a terminal it takes ${frames.length} frames, ${Math.round((frames.length * FRAME_MILLISECONDS) / 1000)} s a round. ${MORE_ROOM}`,
      )
    if (!options.yes) await confirm('Show it to the phone?', 'No frames were shown')
    await showCodes(frames)
    return tell(["Give the phone's reply to: subscale vault attach REQUEST REPLY"])
  }
  if (draws) return printCodes(frames, process.stdout)
  await writeGif(options, frames)
  if (options.json) writeOutput(options, jsonText({ frames, frameSize, hasProof, warning }))
  else if (options.out !== undefined || !options.qr)
    writeOutput(options, frames.map((frame) => `${toHex(frame)}\n`).join(''))
}

export async function attachReply(
  options: CommonOptions & OutputOptions & ChainOptions & EvidenceFlags,
  file: string,
  reply: string,
): Promise<void> {
  checkOutput(options)
  const { runtime, request } = await openForReview(options, file)
  writeSigned(options, [attachVaultReply(runtime, request, await readReply(reply))])
}
