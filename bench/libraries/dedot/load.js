import { $Metadata, PortableRegistry } from '@dedot/codecs'

export const load = (bytes) => new PortableRegistry($Metadata.tryDecode(bytes).latest)
