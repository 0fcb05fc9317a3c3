import fc from 'fast-check'
import {
  attachSignature,
  loadRuntime,
  signExtrinsic,
  signingBytes,
  toBytes,
  toHex,
  verifyMessage,
} from 'subscale'
import { ledgerAddress, signMessageWithLedger, signWithLedger, toVaultFrames } from 'subscale/devices'
import { expect, it } from 'vitest'
import { pathBytes, sendToSign } from '../../src/devices/ledger-app'
import { BOB, DOT, polkadot, requestOf, transfer } from '../review/support'
import { corpusBytes, corpusJson, describeCorpus } from '../support/corpus'
import { callOf } from '../support/fixtures'
import { ledgerKey, stubLedger } from '../support/ledger'
import { metadataHash, moonbeam, resultOrOurError } from './support'

const pair = ledgerKey()
const requestFor = (call, params = { metadataHash }) => requestOf(call, params, polkadot, pair.accountId)
const request = requestFor(transfer(BOB, 1))
const remarkOf = (length) => callOf('System', 'remark', { remark: new Uint8Array(length) })

it.each([transfer(BOB, 1), remarkOf(600)])("gives the key's own signature", async (call) => {
  const request = requestFor(call)
  const signed = await signWithLedger(stubLedger().exchange, polkadot, request, { token: DOT })
  expect(signed).toEqual({ scheme: 'ed25519', signature: pair.sign(signingBytes(polkadot, request)) })
})

it('gives addresses, and signs messages of any length', async () => {
  const { exchange } = stubLedger()
  expect((await ledgerAddress(exchange)).address).toBe('13ry8qSb5ANj1mPQm4RaiMsdcLVtP7ps74UUFk3okUpUmFPy')
  for (const scheme of ['ed25519', 'ethereum'])
    for (const message of [new Uint8Array(3), new Uint8Array(300)]) {
      const { accountId } = await ledgerAddress(exchange, { scheme })
      const { signature } = await signMessageWithLedger(exchange, message, { address: accountId })
      expect(verifyMessage(message, signature, accountId)).toEqual({ scheme, wrapped: true })
    }
})

it.each([
  [requestFor(transfer(BOB, 1), {}), {}, /only a request with a metadata hash/],
  [requestFor(remarkOf(15000)), {}, /room for 16384/],
  [request, { token: { ...DOT, decimals: 12 } }, /metadata hash is not that/],
  [request, { path: "m/44'/434'/0'/0'/0'" }, /starts m\/44'\/354'/],
])('sends nothing for what the device would refuse', async (refused, options, message) => {
  const { exchange, commands } = stubLedger()
  await expect(signWithLedger(exchange, polkadot, refused, options)).rejects.toThrow(message)
  expect(commands).toEqual([])
})

it("asks for no signature from another account's device", async () => {
  const { exchange, commands } = stubLedger()
  await expect(signWithLedger(exchange, polkadot, request, { path: "m/44'/354'/1'/0'/0'" })).rejects.toThrow(
    /but the signer is 13ry8/,
  )
  expect(commands).toHaveLength(1)
})

it.each([
  ['0x6986', /rejected/],
  ['0x6e00', /Open the Polkadot app/],
  ['0x6983', /Split it/],
  ['0x5515', /Unlock/],
  [`${toHex(Buffer.from('Wrong digest'))}6984`, /Check the metadata.*Wrong digest/],
  ['0x1234', /Reconnect.*1234/],
  ['0x', /no status/],
])('says what to do for the reply %s', async (reply, message) => {
  await expect(signWithLedger(async () => reply, polkadot, request)).rejects.toThrow(message)
})

it('a damaged reply gives the right signature or a SubscaleError', async () => {
  const good = await signWithLedger(stubLedger().exchange, polkadot, request)
  let refused = 0
  await fc.assert(
    fc.asyncProperty(
      fc.boolean(),
      fc.nat(),
      fc.integer({ min: 1, max: 255 }),
      fc.option(fc.uint8Array({ maxLength: 90 })),
      async (isAddress, at, flip, junk) => {
        const device = stubLedger()
        const exchange = async (command) => {
          const reply = await device.exchange(command)
          if (isAddress ? command[1] !== 1 : command[2] !== 2) return reply
          reply[at % reply.length] ^= flip
          return at % 2 || !junk ? reply : Buffer.concat([junk, Buffer.of(0x90, 0)])
        }
        const result = await resultOrOurError(() => signWithLedger(exchange, polkadot, request))
        if (result) expect(result).toEqual(good)
        else refused++
      },
    ),
    { seed: 1, numRuns: 60 },
  )
  expect(refused).toBeGreaterThan(50)
})

describeCorpus("Ledger's own data", () => {
  it('our commands are the recorded ones', async () => {
    const { transactions, apdus } = corpusJson('devices/ledger-transactions.json')
    const signing = (name, scheme) => (exchange) => {
      const { payload, proof } = transactions.find((each) => each.name === name)
      return sendToSign(exchange, 2, { scheme, path: pathBytes() }, toBytes(payload), toBytes(proof))
    }
    const jobs = [
      (exchange) => ledgerAddress(exchange, { prefix: 0 }),
      (exchange) => ledgerAddress(exchange, { prefix: 2, show: true }),
      (exchange) => ledgerAddress(exchange, { scheme: 'ethereum' }),
      signing('Issue_#231', 'ed25519'),
      signing('Issue_#251', 'ethereum'),
      (exchange) => signMessageWithLedger(exchange, Buffer.from('This is our test payload!')),
    ]
    expect(apdus).toHaveLength(jobs.length)
    for (const [i, { name, commands }] of apdus.entries()) {
      const device = stubLedger()
      await jobs[i](device.exchange)
      expect(device.commands.slice(name.startsWith('raw') ? 1 : 0), name).toEqual(commands)
    }
  })

  it('an Ethereum-style account signs', async () => {
    const { runtime, params } = moonbeam()
    const key = ledgerKey(undefined, true)
    const request = requestOf(remarkOf(300), params, runtime, key.accountId)
    const signed = await signWithLedger(stubLedger().exchange, runtime, request)
    const { genesisHash, mortality } = request
    expect(attachSignature(runtime, request, signed)).toEqual(
      await signExtrinsic(runtime, request.call, key, { ...params, genesisHash, mortality, nonce: 0 }),
    )
  })

  it('neither device is asked for v5', async () => {
    const runtime = loadRuntime(corpusBytes('extensions/next-people-paseo-1000019-v16.scale'))
    const general = requestOf(remarkOf(1), { version: 5 }, runtime, pair.accountId)
    await expect(signWithLedger(expect.unreachable, runtime, general)).rejects.toThrow(/version 5/)
    expect(() => toVaultFrames(runtime, general)).toThrow(/version 5/)
  })
})
