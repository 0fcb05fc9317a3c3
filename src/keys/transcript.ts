// Merlin transcripts, on the part of STROBE-128 that they use.
import { keccakP } from '@noble/hashes/sha3.js'
import { swap32IfBE } from '@noble/hashes/utils.js'
import { utf8 } from '../core/text'

const RATE = 166

// STROBE's operations, by their flag bytes.
const META = 0x12
const DATA = 0x02
const KEY = 0x06
const PRF = 0x07
const CIPHER_FLAG = 0x04

const lengthBytes = (length: number): number[] => [0, 8, 16, 24].map((shift) => (length >>> shift) & 255)

const labels = /* @__PURE__ */ new Map<string, Uint8Array>()

/** Labels are a few constants, and encoding them anew costs more than absorbing them. */
function ascii(label: string): Uint8Array {
  if (!labels.has(label)) labels.set(label, utf8(label))
  return labels.get(label) as Uint8Array
}

export class Transcript {
  private readonly words = new Uint32Array(50)
  private readonly state = new Uint8Array(this.words.buffer)
  private position = 0
  private operationStart = 0

  static start(label: string): Transcript {
    const transcript = new Transcript()
    transcript.state.set([1, RATE + 2, 1, 0, 1, 96, ...utf8('STROBEv1.0.2')])
    transcript.permute()
    transcript.begin(META).absorb(utf8('Merlin v1.0'))
    return transcript.append('dom-sep', utf8(label))
  }

  clone(): Transcript {
    const copy = new Transcript()
    copy.state.set(this.state)
    copy.position = this.position
    copy.operationStart = this.operationStart
    return copy
  }

  append(label: string, message: Uint8Array): this {
    return this.frame(label, message.length).begin(DATA).absorb(message)
  }

  challenge(label: string, length: number): Uint8Array {
    return this.frame(label, length).squeeze(length)
  }

  /** Secret bytes that depend on the transcript, a secret and fresh randomness, so no one of them is trusted alone. */
  witness(label: string, secret: Uint8Array, random: Uint8Array, length: number): Uint8Array {
    const generator = this.clone().frame(label, secret.length).rekey(secret)
    generator.begin(META).absorb(ascii('rng')).rekey(random)
    const bytes = generator.begin(META).absorb(lengthBytes(length)).squeeze(length)
    generator.state.fill(0)
    return bytes
  }

  private frame(label: string, length: number): this {
    return this.begin(META).absorb(ascii(label)).absorb(lengthBytes(length))
  }

  private begin(operation: number): this {
    const previousStart = this.operationStart
    this.operationStart = this.position + 1
    this.absorb([previousStart, operation])
    if (operation & CIPHER_FLAG && this.position) this.endBlock()
    return this
  }

  private absorb(data: ArrayLike<number>): this {
    for (let i = 0; i < data.length; i++) this.put(this.state[this.position] ^ data[i])
    return this
  }

  private rekey(key: Uint8Array): this {
    this.begin(KEY)
    for (const byte of key) this.put(byte)
    return this
  }

  private squeeze(length: number): Uint8Array {
    this.begin(PRF)
    const bytes = new Uint8Array(length)
    for (let i = 0; i < length; i++) {
      bytes[i] = this.state[this.position]
      this.put(0)
    }
    return bytes
  }

  private put(byte: number): void {
    this.state[this.position++] = byte
    if (this.position === RATE) this.endBlock()
  }

  private endBlock(): void {
    this.state[this.position] ^= this.operationStart
    this.state[this.position + 1] ^= 0x04
    this.state[RATE + 1] ^= 0x80
    this.permute()
    this.position = this.operationStart = 0
  }

  private permute(): void {
    keccakP(swap32IfBE(this.words))
    swap32IfBE(this.words)
  }
}
