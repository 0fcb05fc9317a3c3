// Our frames and commands beside those of other implementations.
import { readFileSync } from 'node:fs'
import { createFrames, createSignPayload } from '@polkadot/react-qr/util'
import { LedgerSigner } from '@polkadot-api/ledger-signer'
import { PolkadotGenericApp } from '@zondax/ledger-substrate'
import { Decoder, Encoder, initSync } from 'raptorq/raptorq.js'
import { metadataProof, signingPayload, toBytes, toHex } from 'subscale'
import { signMessageWithLedger, signWithLedger, toVaultFrames } from 'subscale/devices'
import { compact, u32 } from 'subscale/scale'
import { expect, it } from 'vitest'
import { FrameScanner, fountainFrames } from '../../src/devices/frames'
import { openRequest } from '../../src/extrinsic/request'
import { contextOf } from '../../src/metadata/runtime'
import { metadataHash } from '../devices/support'
import { BOB, batch, DOT, polkadot, requestOf, transfer } from '../review/support'
import { GENESIS } from '../support/fixtures'
import { ledgerKey, stubLedger } from '../support/ledger'

const PATH = "m/44'/354'/0'/0'/0'"
const { accountId } = ledgerKey()
const calls = [transfer(BOB, 1), batch(...Array(40).fill(transfer(BOB, 1)))]

it.each(
  calls.flatMap((call) => [
    [call, {}],
    [call, { metadataHash }],
  ]),
)("our frames are @polkadot/react-qr's", (call, params) => {
  const request = requestOf(call, params)
  const payload = signingPayload(polkadot, request)
  const proof = params.metadataHash ? metadataProof(polkadot, { payload }, DOT) : Buffer.of()
  const body = Buffer.concat([proof, compact(u32).encode(toBytes(request.call).length), payload])
  const theirs = createFrames(createSignPayload(request.address, proof.length ? 6 : 2, body, GENESIS))
  expect(toVaultFrames(polkadot, request).map(toHex)).toEqual(theirs.map(toHex))
})

it("RaptorQ's frames are read, and it reads ours", () => {
  initSync(readFileSync(new URL('node_modules/raptorq/raptorq_bg.wasm', import.meta.url)))
  const data = Uint8Array.from({ length: 1000 }, (_, i) => i * 7)
  const ours = fountainFrames(data, 128)
  const scanner = new FrameScanner()
  for (const packet of Encoder.with_defaults(data, 128).encode(8).reverse())
    scanner.add(Buffer.concat([ours[0].subarray(0, 4), packet]))
  expect(scanner.payload()).toEqual(data)
  const decoder = Decoder.with_defaults(1000n, 128)
  expect(ours.map((frame) => decoder.decode(frame.subarray(4))).at(-1)).toEqual(data)
})

/** The commands to sign that `job` sends, over Ledger's kind of transport or over ours. */
async function commandsOf(job) {
  const { exchange, commands } = stubLedger()
  const appInfo = Buffer.from('\x01\x08Polkadot\x08100.0.20\x90\x00', 'latin1')
  const send = async (cla, ins, p1, p2, data = Buffer.of()) =>
    cla === 0xb0 ? appInfo : exchange(Buffer.concat([Buffer.of(cla, ins, p1, p2, data.length), data]))
  await job({ send, decorateAppAPIMethods: () => {} }, exchange)
  return commands.filter((command) => !command.startsWith('0xf901'))
}

it.each(calls)("our Ledger commands are Zondax's and polkadot-api's", async (call) => {
  const request = requestOf(call, { metadataHash }, polkadot, accountId)
  const payload = Buffer.from(signingPayload(polkadot, request))
  const ours = await commandsOf((_, exchange) => signWithLedger(exchange, polkadot, request))
  expect(ours.length).toBeGreaterThan(5)
  const proof = Buffer.from(metadataProof(polkadot, { payload }, DOT))
  expect(
    await commandsOf((transport) =>
      new PolkadotGenericApp(transport).signWithMetadataEd25519(PATH, payload, proof),
    ),
  ).toEqual(ours)
  const { draft } = openRequest(contextOf(polkadot), request)
  const extensions = Object.fromEntries(
    draft.extensions.map(({ identifier }, i) => [
      identifier,
      { identifier, value: draft.values[i], additionalSigned: draft.implicits[i] },
    ]),
  )
  const bySigner = async (transport) =>
    (await new LedgerSigner(transport).getPolkadotSigner(DOT, 0)).signTx(
      draft.call,
      extensions,
      contextOf(polkadot).index.bytes,
    )
  expect(await commandsOf(bySigner)).toEqual(ours)
})

it('and for a message', async () => {
  const message = Buffer.alloc(400, 'a')
  const wrapped = Buffer.from(`<Bytes>${message}</Bytes>`)
  const ours = await commandsOf((_, exchange) => signMessageWithLedger(exchange, message))
  expect(
    await commandsOf((transport) => new PolkadotGenericApp(transport).signRawEd25519(PATH, wrapped)),
  ).toEqual(ours)
  expect(
    await commandsOf(async (transport) =>
      (await new LedgerSigner(transport).getPolkadotSigner(DOT, 0)).signBytes(message),
    ),
  ).toEqual(ours)
})
