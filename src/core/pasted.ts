// Bytes as people paste and save them. The command and the page take these forms; the library takes plain ones.
import { isRecord } from './checks'
import { fail } from './errors'
import { toBytes } from './hex'
import { withoutSpace } from './text'

function refuse(reason: string): never {
  return fail('invalid-value', reason)
}

/** Says what text that should be hex looks like. The text itself is not repeated, since it may be a secret. */
export function looksLike(text: string): string | undefined {
  const start = text.slice(0, 2000).trim()
  if (/^<(!doctype|html|head|body|\?xml|center|h1)/i.test(start)) {
    const title = /<(?:title|h1)>([^<]{1,80})</i.exec(start)?.[1]
    return `an HTML page${title ? ` ("${title}")` : ''}, such as a server's error page`
  }
  if (/^(https?|wss?):\/\//i.test(start))
    return 'a web address. Nothing is fetched: save the reply, and give that'
  if (/^[1-9A-HJ-NP-Za-km-z]{46,50}$/.test(start) && /[^\da-f]/i.test(start)) return 'an SS58 address'
  if (/^[\w./\\:~-]+\.[a-z]\w{0,5}$/i.test(start)) return "a file's name"
  if (/^[a-z][\w -]*$/i.test(start) && /[g-z]/i.test(start)) return start.includes(' ') ? 'words' : 'a name'
  if (start.startsWith('[')) return 'a JSON array. Give one value at a time'
  return undefined
}

/** What a node answered, or `undefined` for JSON that is no JSON-RPC reply. */
export function resultOf(reply: unknown): unknown {
  if (isRecord(reply) && isRecord(reply.error))
    refuse(`This is a JSON-RPC error reply: ${String(reply.error.message).slice(0, 200)}`)
  return isRecord(reply) ? reply.result : undefined
}

/** The number that a reply gives: its result, or that of the header or the block in it. */
export function numberIn(reply: unknown): unknown {
  const result = resultOf(reply)
  const block = isRecord(result) && isRecord(result.block) ? result.block.header : result
  return isRecord(block) ? block.number : block
}

function parseReply(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return refuse('Expected hex, got JSON that is damaged or cut off')
  }
}

const APPS_LINK = /^\S{0,500}#\/extrinsics\/decode\/(?=0x)/

export const isAppsLink = (text: string): boolean => APPS_LINK.test(text)

/** Hex with or without `0x`, quoted or wrapped; a JSON-RPC reply; or a call's link of polkadot.js Apps. */
export function pastedBytesOrNull(pasted: string): Uint8Array | null {
  const text = pasted.trim()
  if (text === 'null') return null
  if (text.startsWith('{')) {
    const reply = parseReply(text)
    const result = resultOf(reply)
    const hex = result === undefined ? (reply as { hex?: unknown }).hex : result
    if (hex === null) return null
    return typeof hex === 'string' ? pastedBytes(hex) : refuse('Expected hex, or JSON with a hex "result"')
  }
  let values = 0
  for (const start = /^0x/gim; start.test(text); ) values++
  if (values > 1) refuse(`This holds ${values} hex values, one a line. Give one at a time`)
  const digits = withoutSpace(isAppsLink(text) ? text.replace(APPS_LINK, '').split(/[?&/]/)[0] : text)
    .replace(/^(["'])(.*)\1$/, '$2')
    .replace(/^0x/i, '')
  const kind = /[^\da-f]/i.test(digits) && looksLike(text)
  return kind ? refuse(`Expected hex, but this looks like ${kind}`) : toBytes(`0x${digits}`)
}

export const pastedBytes = (text: string): Uint8Array =>
  pastedBytesOrNull(text) ?? refuse('Expected hex, got null')
