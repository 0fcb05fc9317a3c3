import { fail } from '../core/errors'
import { numberIn, resultOf } from '../core/pasted'
import { decodeText } from '../core/text'
import { attempt } from './attempt'

/** A whole JSON-RPC reply that is pasted into a field stands for the hex or the number in it. */
export function withoutReply(text: string, isNumber: boolean): string {
  const result =
    text.startsWith('{') && attempt(() => (isNumber ? numberIn : resultOf)(JSON.parse(text))).value
  return typeof result === 'string' || Number.isSafeInteger(result) ? String(result) : text
}

export const fileBytes = async (file: File): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer())

/** Windows saves text as UTF-16 too, which `File.text` does not notice. */
export async function fileText(file: File): Promise<string> {
  return decodeText(await fileBytes(file)) ?? fail('invalid-value', 'The file is not text in UTF-8 or UTF-16')
}

/** The metadata that `subscale workbench` built in, as gzip in base64. */
export async function builtInMetadata(): Promise<Uint8Array | undefined> {
  const text = document.getElementById('metadata')?.textContent
  if (!text) return undefined
  const packed = new Blob([Uint8Array.from(atob(text), (char) => char.charCodeAt(0))])
  return new Uint8Array(
    await new Response(packed.stream().pipeThrough(new DecompressionStream('gzip'))).arrayBuffer(),
  )
}
