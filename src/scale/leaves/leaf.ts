import type { Reader } from '../reader'
import type { Writer } from '../writer'

export type Read = (reader: Reader) => unknown
export type Write = (writer: Writer, value?: unknown) => void

/** How a type without members is read and written. Both back ends call these same functions. */
export interface Leaf {
  read: Read
  write: Write
}
