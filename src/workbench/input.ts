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
const textIn = (bytes: Uint8Array): string =>
  decodeText(bytes) ?? fail('invalid-value', 'The file is not text in UTF-8 or UTF-16')

export const fileText = async (file: File): Promise<string> => textIn(await fileBytes(file))

/** It counts from the moment it is chosen, and is read once, since its drive may be gone later. */
export interface OpenFile {
  name: string
  bytes: Promise<Uint8Array>
}

export const openFile = (file: File): OpenFile => ({ name: file.name, bytes: fileBytes(file) })

export const textOf = async ({ bytes }: OpenFile): Promise<string> => textIn(await bytes)

/** The metadata or the code that `subscale workbench` built in, as gzip in base64. */
export function builtInMetadata(): OpenFile | undefined {
  const text = document.getElementById('metadata')?.textContent
  return text ? { name: 'The built-in metadata', bytes: unpacked(text) } : undefined
}

async function unpacked(text: string): Promise<Uint8Array> {
  const packed = new Blob([Uint8Array.from(atob(text), (char) => char.charCodeAt(0))])
  return new Uint8Array(
    await new Response(packed.stream().pipeThrough(new DecompressionStream('gzip'))).arrayBuffer(),
  )
}
