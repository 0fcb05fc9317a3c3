import type { ByteArray } from '../core/bytes'
import { concat } from '../core/bytes'
import { isRecord } from '../core/checks'
import { expected } from '../core/errors'
import { utf8 } from '../core/text'
import { createCodec } from '../scale/codec'
import { decoderOf } from '../scale/decoder'
import { Reader } from '../scale/reader'
import { checkVersion, type MetadataInput, readMetadataInput } from './input'
import { readingMetadata } from './metadata-index'
import { schemaOf } from './schema'
import type { Metadata } from './types'

/** All of the metadata as plain data. Takes whatever `loadRuntime` takes. */
export function decodeMetadata(input: MetadataInput): Metadata {
  const reader = new Reader(readMetadataInput(input))
  const version = reader.bytes[4]
  reader.at = 5
  return readingMetadata(() => {
    const body = decoderOf(schemaOf(version).root)(reader) as Omit<Metadata, 'version'>
    reader.finish()
    return { version, ...body } as Metadata
  })
}

/** The bytes `meta`, the version and the body. */
export function encodeMetadata(metadata: Metadata): ByteArray {
  if (!isRecord(metadata)) expected('metadata as decodeMetadata gives it', metadata)
  const { version, ...body } = metadata
  if (typeof version !== 'number') expected('a number for version', version)
  checkVersion(version)
  return concat(utf8('meta'), [version], createCodec(schemaOf(version).root, { compile: false }).encode(body))
}
