export const fromHex = (hex) => new Uint8Array(Buffer.from(hex.slice(2), 'hex'))
export const toHex = (bytes) => `0x${Buffer.from(bytes).toString('hex')}`
export const concat = (parts) => new Uint8Array(Buffer.concat(parts))

/** Bytes from a file are views of one buffer, and some rivals misread a view. */
export const ownCopy = (bytes) => new Uint8Array(bytes)
