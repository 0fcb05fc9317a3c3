// Metadata in the further forms that the command and the page take, which `loadRuntime` need not carry.
import { looksLike } from '../core/pasted'
import { decodeText, fromCodes, withoutSpace } from '../core/text'
import type { RuntimeOptions } from './context'
import { refuseMetadata } from './input'
import { loadRuntime, type Runtime } from './runtime'

export function loadSavedMetadata(bytes: Uint8Array, options?: RuntimeOptions): Runtime {
  const head = fromCodes(bytes.subarray(0, 4096)).replace(/\0|^[\x80-\xff]{2,3}/g, '')
  if (/^\s*</.test(head)) refuseMetadata(`This is not metadata: it looks like ${looksLike(head) ?? 'markup'}`)
  // Spares taking the spaces out of a large file that cannot be metadata.
  const digits = withoutSpace(head)
  if (/^(0x)?[\da-f]{100,}$/i.test(digits) && !/6d657461/i.test(digits.slice(0, 100)))
    refuseMetadata('This hex is not metadata: it does not start with "meta" (0x6d657461)')
  // Sidecar's form.
  const hex =
    /^\s*\{.*"metadata"\s*:\s*"0x/s.test(head) &&
    /"metadata"\s*:\s*"(0x[\da-fA-F]*)"/.exec(decodeText(bytes) ?? '')?.[1]
  return loadRuntime(hex || bytes, options)
}
