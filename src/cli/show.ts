// Decoded bytes as a tree, beside their bytes, or as JSON.

import { toHex } from '../core/hex'
import type { Runtime } from '../metadata/runtime'
import type { Codec } from '../scale/codec'
import type { Json } from '../scale/json'
import { toJson } from '../scale/json'
import { traceDecode } from '../scale/trace'
import type { CommonOptions } from './command'
import type { Line } from './output'
import { jsonText, report, tell } from './output'
import { byteLines, treeLines } from './render'

export type ShowOptions = CommonOptions & { bytes?: boolean }

interface Extras {
  /** Decodes again, for checks and messages beyond the codec's own. */
  check?: () => unknown
  title?: Line[]
  json?: (value: Json) => unknown
}

export function show(
  options: ShowOptions,
  runtime: Runtime,
  codec: Codec<unknown>,
  bytes: Uint8Array,
  extras: Extras = {},
): void {
  // JSON needs no trace, which takes far more memory than the value.
  if (options.json && !options.bytes) {
    extras.check?.()
    const value = toJson(codec, codec.decode(bytes))
    process.stdout.write(jsonText(extras.json ? extras.json(value) : value))
    return
  }
  const { root, error } = traceDecode(codec, bytes)
  if (error && options.bytes) {
    const rest = bytes.subarray(error.offset ?? 0)
    tell([
      ...byteLines(root, bytes, runtime),
      `Stopped at byte ${error.offset ?? 0} of ${bytes.length}, before ${toHex(rest.subarray(0, 32))}${rest.length > 32 ? '…' : ''}`,
    ])
  }
  if (error?.code !== 'limit-exceeded') extras.check?.()
  if (error) throw error
  report(
    options,
    () => root,
    () => [
      ...(extras.title ?? []),
      ...(options.bytes ? byteLines(root, bytes, runtime) : treeLines(root, runtime)),
    ],
  )
}
