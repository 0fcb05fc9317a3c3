import { toBytes } from '../index'

/** Hex as people paste it: with or without `0x`, quoted, or over several lines. */
export const pastedBytes = (text: string): Uint8Array =>
  toBytes(`0x${text.replace(/[\s"']/g, '').replace(/^0x/i, '')}`)

export const fileBytes = async (file: File): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer())

/** Windows saves text as UTF-16 too, which `File.text` does not notice. */
export async function fileText(file: File): Promise<string> {
  const bytes = await fileBytes(file)
  return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8').decode(
    bytes,
  )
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
