import fc from 'fast-check'
import {
  attachSignature,
  decodeExtrinsic,
  ecdsa,
  ed25519,
  ethereum,
  loadRuntime,
  signingBytes,
  signingPayload,
  sr25519,
  toBytes,
  toHex,
  verifyMessage,
} from 'subscale'
import {
  attachVaultReply,
  fromVaultAccount,
  fromVaultFrames,
  signVaultRequest,
  toVaultAccount,
  toVaultFrames,
} from 'subscale/devices'
import { blake2b256 } from 'subscale/hash'
import { reviewRequest } from 'subscale/review'
import { bytes, sequence } from 'subscale/scale'
import { describe, expect, it } from 'vitest'
import { FrameScanner, fountainFrames, numberedFrames } from '../../src/devices/frames'
import { vaultWarning } from '../../src/devices/vault-ask'
import { splitVaultPayload } from '../../src/devices/vault-payload'
import { ALICE, BOB, KUSAMA, polkadot, requestOf, rowOf, transfer } from '../review/support'
import { corpusBytes, corpusJson, describeCorpus } from '../support/corpus'
import { callOf, errorOf, GENESIS, polkadotV14 } from '../support/fixtures'
import { metadataHash, moonbeam, resultOrOurError } from './support'

const alice = sr25519.fromUri('//Alice')
const plain = requestOf(transfer(BOB, 2))
const proved = requestOf(transfer(BOB, 2), { metadataHash })
const payloadOf = (frames) => Buffer.concat(frames.map((frame) => frame.subarray(5)))
const text = (frame) => Buffer.from(frame).toString()
const remarkOf = (length) => callOf('System', 'remark', { remark: new Uint8Array(length) })

describe('both sides', () => {
  it.each([
    ['sr25519', alice, plain.call, {}],
    ['ed25519 with a proof', ed25519.fromUri('//Alice'), plain.call, { metadataHash }],
    ['ecdsa, for a payload that is hashed', ecdsa.fromUri('//Alice'), remarkOf(3000), {}],
  ])('agree on %s', async (_, pair, call, params) => {
    const request = requestOf(call, params, polkadot, pair.accountId)
    const frames = toVaultFrames(polkadot, request, { scheme: pair.scheme, publicKey: pair.publicKey })
    expect(frames[0][7]).toBe(params.metadataHash ? 6 : 2)
    const scan = fromVaultFrames(polkadot, [...frames].reverse())
    expect(scan).toEqual({
      kind: 'transaction',
      signer: request.address,
      payload: signingPayload(polkadot, request),
    })
    expect(rowOf(reviewRequest(polkadot, scan), 'Sends')).toBe(
      rowOf(reviewRequest(polkadot, request), 'Sends'),
    )
    const [reply] = await signVaultRequest(scan, pair)
    expect(text(reply)).toMatch(/^0[012][\da-f]+$/)
    const signature = `0x${text(reply).slice(2)}`
    for (const form of [reply, text(reply), `0x${text(reply)}\n`])
      expect(attachVaultReply(polkadot, request, form)).toEqual(
        attachSignature(polkadot, request, { scheme: pair.scheme, signature }),
      )
  })

  it("match on the account, whatever scheme a wallet's frames name", async () => {
    const pair = ed25519.fromUri('//Alice')
    const scan = fromVaultFrames(
      polkadot,
      toVaultFrames(polkadot, requestOf(plain.call, {}, polkadot, pair.accountId)),
    )
    expect(text((await signVaultRequest(scan, pair))[0])).toMatch(/^00/)
    await expect(signVaultRequest(scan, alice)).rejects.toThrow(/not that of/)
  })
})

describe('asking', () => {
  it('refuses what the phone would', () => {
    const framing = (...args) => errorOf(() => toVaultFrames(...args)).message
    expect(framing(polkadot, proved, { token: { decimals: 12, tokenSymbol: 'DOT' } })).toMatch(
      /not that of this metadata and token/,
    )
    expect(framing(polkadot, { ...proved, genesisHash: `0x${'42'.repeat(32)}` })).toMatch(/give its token/)
    expect(framing(polkadot, plain, { scheme: 'ecdsa' })).toMatch(/give publicKey/)
    expect(framing(polkadot, plain, { scheme: 'ethereum' })).toMatch(/does not accept/)
  })

  it('says what a wrong reply is, and repeats no secret', () => {
    const attaching = (reply, request = plain) =>
      errorOf(() => attachVaultReply(polkadot, request, reply)).message
    expect(attaching(toVaultAccount(ALICE, GENESIS))).toMatch(/account, not its signature/)
    expect(attaching('secret:0xdeadbeef:0x00')).toMatch(/^This QR code is a private key(?!.*dead)/)
    expect(attaching(`01${toHex(alice.sign('0x00')).slice(2)}`)).toMatch(/does not verify/)
    const awkward = Array.from({ length: 40 }, (_, i) => requestOf(remarkOf(150 + i))).filter((request) =>
      vaultWarning(polkadot, request),
    )
    expect(awkward.map((request) => signingPayload(polkadot, request).length)).toEqual([257])
    expect(
      attaching(`01${toHex(alice.sign(signingPayload(polkadot, awkward[0]))).slice(2)}`, awkward[0]),
    ).toMatch(/exactly 257/)
  })
})

describe('scanning', () => {
  const frames = toVaultFrames(polkadot, proved, { frameSize: 300 })
  const total = frames.length
  const scanning = (payload, runtime = polkadot) => errorOf(() => fromVaultFrames(runtime, [payload]))

  it('counts frames, and starts again for another count, length or content', () => {
    expect(fromVaultFrames(polkadot, [frames[2], frames[0], toHex(frames[2])])).toEqual({
      kind: 'incomplete',
      received: 2,
      total,
    })
    const changed = frames[0].with(40, ~frames[0][40])
    for (const foreign of [toVaultFrames(polkadot, proved)[1], changed, frames[5].subarray(0, 200)]) {
      expect(fromVaultFrames(polkadot, [...frames.slice(0, 3), foreign]).received).toBe(1)
      expect(fromVaultFrames(polkadot, [...frames.slice(0, 3), foreign, ...frames, ...frames]).kind).toBe(
        'transaction',
      )
    }
    expect(fromVaultFrames(polkadot, fountainFrames(payloadOf(frames), 128).reverse()).kind).toBe(
      'transaction',
    )
  })

  it('is not broken by a stray text that starts as a payload does', () => {
    const scanner = new FrameScanner()
    scanner.add(frames[0])
    for (const stray of ['SMSTO:123', 'Sí', 'SECRET:0xdeadbeef'])
      expect(errorOf(() => scanner.add(Buffer.from(stray))).message).toMatch(/no frame|private key(?!.*dead)/)
    expect(scanner.add(frames[1])).toEqual({ received: 2, total, restarted: false })
  })

  it("refuses blind signing, a private key, and another runtime's transaction", () => {
    expect(
      scanning(Buffer.concat([Buffer.of(0x53, 1, 1), alice.accountId, Buffer.alloc(64)])).message,
    ).toMatch(/Blind signing/)
    expect(scanning(Buffer.from('secret:0xdeadbeef')).message).toMatch(/private key(?!.*dead)/)
    const old = loadRuntime(polkadotV14)
    const later = Buffer.from(payloadOf(toVaultFrames(polkadot, plain)))
    later[later.length - 32 - 73]++
    const kusama = payloadOf(toVaultFrames(polkadot, requestOf(plain.call, { genesisHash: KUSAMA })))
    for (const payload of [later, kusama]) expect(scanning(payload).code).toBe('wrong-runtime')
    const elsewhere = Buffer.concat([
      payloadOf(toVaultFrames(old, requestOf(plain.call, {}, old))).subarray(0, -32),
      Buffer.alloc(32, 0xb1),
    ])
    expect(scanning(elsewhere, old).message).toMatch(/Genesis hash mismatch/)
  })

  it('answers a message and a bulk request as the phone does', async () => {
    const message = Buffer.from('<Bytes>log in</Bytes>')
    const scan = fromVaultFrames(
      polkadot,
      numberedFrames(Buffer.concat([Buffer.of(0x53, 1, 8), alice.accountId, message])),
    )
    const [reply] = await signVaultRequest(scan, alice)
    expect([reply.length, verifyMessage(message, `0x${text(reply)}`, ALICE)?.scheme]).toEqual([
      128,
      'sr25519',
    ])

    const requests = [plain, proved, requestOf(remarkOf(400), { nonce: 1 })]
    const items = requests.map((request) => payloadOf(toVaultFrames(polkadot, request)).subarray(1))
    const bulk = fromVaultFrames(polkadot, [
      Buffer.concat([Buffer.of(0x53, 0xff, 4, 0), sequence(bytes).encode(items)]),
    ])
    const scanner = new FrameScanner()
    for (const frame of await signVaultRequest(bulk, alice)) scanner.add(frame)
    const replies = scanner.payload()
    expect([replies[0], replies[1], replies.length]).toEqual([4, 3 << 2, 2 + 3 * 65])
    for (const [i, request] of requests.entries())
      expect(
        sr25519.verify(
          signingBytes(polkadot, request),
          replies.subarray(3 + 65 * i, 67 + 65 * i),
          alice.publicKey,
        ),
      ).toBe(true)
  })

  const change = fc.tuple(fc.nat(), fc.nat(), fc.integer({ min: 0, max: 255 }))

  it('damaged, missing and foreign frames give a result or a SubscaleError', async () => {
    const foreign = fc.oneof(
      fc.uint8Array({ maxLength: 40 }),
      fc.constantFrom(...toVaultFrames(polkadot, plain), ...fountainFrames(payloadOf(frames), 999)),
    )
    const kinds = new Set()
    await fc.assert(
      fc.asyncProperty(
        fc.array(change, { maxLength: 2 }),
        fc.array(foreign, { maxLength: 1 }),
        fc.nat(3 * total),
        async (changes, extra, lost) => {
          const damaged = frames.map((frame) => frame.slice())
          for (const [i, at, byte] of changes) damaged[i % total][at % damaged[i % total].length] = byte
          const scan = await resultOrOurError(() =>
            fromVaultFrames(polkadot, [...extra, ...damaged.toSpliced(lost, 1)]),
          )
          kinds.add(scan?.kind)
          if (scan?.kind === 'transaction') expect(reviewRequest(polkadot, scan).refusal).toBeUndefined()
        },
      ),
      { seed: 1, numRuns: 600 },
    )
    expect(kinds).toEqual(new Set([undefined, 'incomplete', 'transaction']))
  })

  it('a damaged reply is a SubscaleError', async () => {
    const [reply] = await signVaultRequest(fromVaultFrames(polkadot, frames), alice)
    const good = attachVaultReply(polkadot, proved, reply)
    await fc.assert(
      fc.asyncProperty(change, async ([length, at, byte]) => {
        const damaged = reply
          .with(at % reply.length, byte)
          .subarray(0, length % 3 ? undefined : length % reply.length)
        expect([undefined, good]).toContainEqual(
          await resultOrOurError(() => attachVaultReply(polkadot, proved, damaged)),
        )
      }),
      { seed: 2, numRuns: 150 },
    )
  })

  it('takes no more than 4 MiB', () => {
    expect(scanning(Buffer.from('ffffffff0000000000', 'hex')).code).toBe('limit-exceeded')
    const endless = Array.from({ length: 3000 }, (_, i) =>
      Buffer.concat([Buffer.of(0, 255, 255, i >> 8, i & 255), Buffer.alloc(2000)]),
    )
    expect(errorOf(() => fromVaultFrames(polkadot, endless)).code).toBe('limit-exceeded')
  })
})

it('accounts are written and read', () => {
  const account = toVaultAccount(alice.accountId, GENESIS, { name: 'a: b' })
  expect(account).toBe(`substrate:${ALICE}:${GENESIS}:a: b`)
  expect(fromVaultAccount(account)).toEqual({ address: ALICE, genesisHash: GENESIS, name: 'a: b' })
  const alith = '0xf24FF3a9CF04c71Dbc94D0b566f7A27B94566cac'
  expect(toVaultAccount(alith.toLowerCase(), GENESIS)).toBe(`ethereum:${alith}:${GENESIS}`)
  expect(errorOf(() => fromVaultAccount('secret:0xdeadbeef')).message).not.toMatch(/dead/)
})

describeCorpus("Vault's own data", () => {
  /** Our fields in the corpus's spelling. */
  const spelt = ({ metadata, items, seeds, ...fields }) => ({
    ...Object.fromEntries(
      Object.entries(fields).map(([name, value]) => [
        name,
        value instanceof Uint8Array ? toHex(value) : value,
      ]),
    ),
    ...(items && { items: items.map(spelt) }),
    ...(seeds && {
      version: 0,
      seeds: seeds.map((seed) => ({ ...seed, root: `0x01${seed.root.value.slice(2)}` })),
    }),
    ...(metadata && {
      metadataLength: metadata.length,
      metadataStart: toHex(metadata.subarray(0, 5)),
      metadataBlake2: toHex(blake2b256(metadata)),
    }),
  })
  /** Without the corpus's own verdicts. */
  const fieldsOf = ({ digestInExtensions, genesisInExtensions, signatureValid, items, ...fields }) => ({
    ...fields,
    ...(items && { items: items.map(fieldsOf) }),
  })

  it("each payload splits into its fields, and is refused for Vault's reason or for other metadata", () => {
    const { payloads } = corpusJson('devices/vault-payloads.json')
    for (const { name, payload, parsed, vault } of [
      ...payloads,
      ...corpusJson('devices/vault-portal.json').specs,
    ]) {
      expect(spelt(splitVaultPayload(toBytes(payload))), name).toEqual(fieldsOf(parsed))
      const scan = () => fromVaultFrames(polkadot, [payload])
      if (vault?.startsWith('refuses'))
        expect(errorOf(scan).message.toLowerCase(), name).toContain(vault.slice(9))
      else if (parsed.message) expect(toHex(scan().message)).toBe(parsed.message)
      else
        expect(errorOf(scan).code, name).toBe(
          [0, 2, 4, 6].includes(parsed.code) ? 'wrong-runtime' : 'unsupported',
        )
    }
  })

  it('real frames are counted and joined', () => {
    for (const { frame, vaultFramesWanted } of corpusJson('devices/vault-payloads.json').frames)
      expect(new FrameScanner().add(frame).total).toBe(vaultFramesWanted)
    const { file, frameLength, frames, payloadBlake2, parsed } =
      corpusJson('devices/vault-portal.json').fountain
    const all = corpusBytes(`devices/${file}`)
    const scanner = new FrameScanner()
    for (let i = 0; i < frames; i++)
      scanner.add(all.subarray(((i + 300) % frames) * frameLength).subarray(0, frameLength))
    expect(toHex(blake2b256(scanner.payload()))).toBe(payloadBlake2)
    expect(spelt(splitVaultPayload(scanner.payload()))).toEqual(fieldsOf(parsed))
  })

  it("an Ethereum-style reply has Vault's tag, which the extrinsic does not", async () => {
    const { runtime, params } = moonbeam()
    const pair = ethereum.fromSeed(new Uint8Array(32).fill(1))
    const request = requestOf(remarkOf(1), params, runtime, pair.accountId)
    const frames = toVaultFrames(runtime, request)
    const [reply] = await signVaultRequest(fromVaultFrames(runtime, frames), pair)
    expect([frames[0][6], text(reply).slice(0, 2)]).toEqual([3, '02'])
    expect(decodeExtrinsic(runtime, attachVaultReply(runtime, request, reply).hex).signature).toBe(
      `0x${text(reply).slice(2)}`,
    )
  })
})
