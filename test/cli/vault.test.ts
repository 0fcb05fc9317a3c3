import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { deflateSync } from 'node:zlib'
import { encode as encodeJpeg } from 'jpeg-js'
import {
  ecdsa,
  prepareExtrinsic,
  signingBytes,
  signingPayload,
  sr25519,
  toBytes,
  toHex,
  verifyMessage,
} from 'subscale'
import { attachVaultReply, toVaultAccount, toVaultFrames } from 'subscale/devices'
import { bytes, sequence } from 'subscale/scale'
import { describe, expect, it } from 'vitest'
import { SUCCESS, startChain } from '../../examples/support/chain.js'
import { codesInPicture } from '../../src/cli/vault/pictures'
import { qrModules, readQr } from '../../src/devices/qr'
import { metadataHash } from '../devices/support'
import { ALICE, BOB, KUSAMA, polkadot, requestOf, transfer } from '../review/support'
import { commandIn } from '../support/cli'
import { corpusBytes, corpusJson, describeCorpus } from '../support/corpus'
import { callOf, GENESIS } from '../support/fixtures'
import { readQrCode } from '../support/qr'
import { hasTerminal } from '../support/terminal'
import { codesIn, inTerminal, photoOf, pixelsOf, pngOf } from './vault-support'

const alice = sr25519.fromUri('//Alice')
const plain = requestOf(transfer(BOB, 2))
const proved = requestOf(transfer(BOB, 2), { metadataHash })
const frames = toVaultFrames(polkadot, proved)
const [single] = toVaultFrames(polkadot, plain)
const bulkOf = (...requests) =>
  toHex(
    Buffer.concat([
      Buffer.of(0x53, 0xff, 4, 0),
      sequence(bytes).encode(requests.map((request) => toVaultFrames(polkadot, request)[0].subarray(6))),
    ]),
  )
const next = requestOf(transfer(BOB, 3), { nonce: 1 })
const SECRET = 'secret:0xdeadbeef:0x00'
const SIGN = '--uri //Alice --yes'
const NO_METADATA = { env: { SUBSCALE_METADATA: '' } }
const cli = commandIn({ 'plain.json': JSON.stringify(plain), 'proved.json': JSON.stringify(proved) })
const bytesIn = (name) => readFileSync(join(cli.cwd, name))

describe('we ask', () => {
  it('prints the review, and each frame once: drawn, as hex, as JSON or as a GIF', async () => {
    const { stdout, stderr } = cli.run('vault ask proved.json')
    expect(stderr).toMatch(/Summary.*Sends/s)
    expect(await codesIn(stdout)).toEqual(frames)
    expect(cli.ok('vault ask proved.json --no-qr').split('\n')).toEqual(frames.map((frame) => toHex(frame)))
    expect(JSON.parse(cli.ok('vault ask plain.json --json --gif one.gif')).frames).toEqual([toHex(single)])
    expect((await readQrCode(bytesIn('one.gif'))).bytes).toEqual(single)
    cli.ok('vault ask proved.json --gif all.gif')
    expect(await codesInPicture(bytesIn('all.gif'), '')).toEqual(frames)
  })

  it('refuses another chain, asks for an ecdsa key, and warns of 257 bytes', () => {
    expect(cli.failing('vault ask plain.json --chain kusama')).toMatch(/Kusama.*No frames/)
    const pair = ecdsa.fromUri('//Alice')
    const awkward = Array.from({ length: 40 }, (_, i) =>
      requestOf(
        callOf('System', 'remark', { remark: new Uint8Array(150 + i) }),
        {},
        polkadot,
        pair.accountId,
      ),
    ).find((request) => signingPayload(polkadot, request).length === 257)
    cli.write('ecdsa.json', JSON.stringify(awkward))
    expect(cli.failing('vault ask ecdsa.json --scheme ecdsa')).toMatch(/give --public-key/)
    const { stdout, stderr } = cli.run(`vault ask ecdsa.json --no-qr --public-key ${toHex(pair.publicKey)}`)
    expect(stdout).toContain(`530202${toHex(pair.publicKey).slice(2)}`)
    expect(stderr).toMatch(/exactly 257/)
  })

  it('attaches a reply as hex or a picture, and no other', () => {
    const reply = `01${toHex(alice.sign(signingBytes(polkadot, plain))).slice(2)}`
    cli.write('reply.png', pngOf(reply))
    for (const given of [reply, 'reply.png', '-'])
      expect(cli.ok(`vault attach plain.json ${given}`, { input: `0x${reply}\n` })).toBe(
        attachVaultReply(polkadot, plain, reply).hex,
      )
    expect(cli.failing('vault attach proved.json reply.png')).toMatch(/does not verify/)
  })
})

it("takes Vault's accounts, minds their chain, and repeats no secret", () => {
  const account = toVaultAccount(ALICE, GENESIS, { name: 'Savings' })
  expect(cli.ok('vault account --chain polkadot --uri //Alice --name Savings')).toBe(account)
  expect(cli.failing('vault account --uri //Alice', 2)).toMatch(/--chain/)
  expect(cli.failing(`vault account ${ALICE} --chain moonbeam`, 1, NO_METADATA)).toMatch(/no accounts of 32/)
  const prepare = `tx prepare ${plain.call} --chain polkadot --nonce 0 --immortal --from`
  expect(JSON.parse(cli.ok(`${prepare} ${account}`)).address).toBe(ALICE)
  const foreign = toVaultAccount(ALICE, KUSAMA)
  expect(cli.failing(`${prepare} ${foreign}`)).toMatch(/for Kusama, which is not this chain/)
  expect(cli.run(`address derivative ${foreign} 0`)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Kusama/),
  })
  cli.write('secret.png', pngOf(SECRET))
  for (const args of [
    `${prepare} ${SECRET}`,
    `vault show ${SECRET}`,
    'vault show secret.png',
    `vault attach plain.json ${SECRET}`,
  ])
    expect(cli.failing(args)).toMatch(/^(?!.*dead).*private key/s)
})

describe('a wallet asks', () => {
  it('in screenshots and photos, and the real runtime executes what is signed', async () => {
    const chain = await startChain([alice.accountId])
    const { runtime, genesisHash } = chain
    const call = runtime.call('Balances', 'transfer_keep_alive').encode({ dest: BOB, value: 10n ** 12n })
    const request = prepareExtrinsic(runtime, call, alice.accountId, {
      genesisHash,
      nonce: 0,
      mortality: 'immortal',
    })
    const [a, b, c, d] = toVaultFrames(runtime, request, { frameSize: 50 })
    const clear = [0, 0, 0, 0]
    cli.write('hub.scale', chain.metadata)
    cli.write('a.png', pngOf(a, { light: clear }))
    cli.write('b.jpg', encodeJpeg(photoOf(b), 60).data)
    cli.write('c.png', pngOf(c, { scale: 8, width: 5120 }))
    cli.write('d.png', pngOf(d, { dark: clear }))
    const reply = cli.ok(`vault sign d.png b.jpg a.png d.png c.png -m hub.scale ${SIGN} --gif reply.gif`)
    const { text } = await readQrCode(bytesIn('reply.gif'))
    expect(`0x${text}`).toBe(reply)
    expect(await chain.apply(attachVaultReply(runtime, request, text).hex)).toBe(SUCCESS)
    expect(chain.read('System', 'Account', BOB).data.free).toBe(10n ** 12n)
  })

  it('with the review of tx sign', () => {
    const summary = (text) => text.slice(text.indexOf('Summary')).match(/(Chain|Signer|Sends) .*/g)
    expect(summary(cli.ok(`vault show ${toHex(single)}`))).toEqual(
      summary(cli.run(`tx sign plain.json ${SIGN}`).stderr),
    )
    expect(cli.failing(`vault sign ${toHex(single)} --uri //Alice`, 2)).toMatch(/--yes/)
  })

  it('for a message, which needs no metadata', () => {
    const message = Buffer.from('<Bytes>log in</Bytes>')
    const payload = toHex(Buffer.concat([Buffer.of(0x53, 1, 3), alice.accountId, message, toBytes(GENESIS)]))
    const { stdout, stderr } = cli.run(`vault sign ${payload} ${SIGN}`, NO_METADATA)
    expect(stderr).toMatch(/Message +"?log in/)
    expect(verifyMessage(message, stdout.trim(), ALICE)?.scheme).toBe('sr25519')
    expect(cli.failing(`vault sign ${payload} ${SIGN} --chain kusama`, 1, NO_METADATA)).toMatch(
      /Nothing was signed/,
    )
  })

  it('in bulk', () => {
    const { signatures } = JSON.parse(cli.ok(`vault sign ${bulkOf(plain, next)} ${SIGN} --json`))
    expect(
      [plain, next].map((request, i) => attachVaultReply(polkadot, request, signatures[i]).hex),
    ).toHaveLength(2)
    const bobs = requestOf(plain.call, {}, polkadot, BOB)
    expect(cli.failing(`vault sign ${bulkOf(plain, bobs)} ${SIGN}`)).toMatch(
      /Transaction 2: .*Nothing was signed/,
    )
  })

  it('tells what is missing, and when the scan starts again', () => {
    const small = toVaultFrames(polkadot, plain, { frameSize: 30 }).map((frame) => toHex(frame))
    expect(cli.failing('vault show -', 1, { input: [small[3], small[1], small[3]].join('\r\n') })).toContain(
      `only 2 of ${small.length} frames. Missing: 1, 3, 5-${small.length}`,
    )
    const { status, stderr } = cli.run(['vault', 'show', toHex(frames[0]), ...small])
    expect([status, stderr]).toEqual([0, expect.stringMatching(/Argument 2: .*starts again/)])
  })

  it('refuses blind signing, another chain and another key', () => {
    const blind = toHex(Buffer.concat([Buffer.of(0x53, 1, 1), alice.accountId, Buffer.alloc(64)]))
    const [kusama] = toVaultFrames(polkadot, requestOf(plain.call, { genesisHash: KUSAMA }))
    expect(cli.failing(`vault sign ${blind} ${SIGN}`, 1, NO_METADATA)).toMatch(/Blind signing/)
    expect(cli.failing(`vault sign ${toHex(kusama)} ${SIGN}`)).toMatch(/does not belong/)
    expect(cli.failing(`vault sign ${toHex(single)} ${SIGN} --chain kusama`)).toMatch(/Kusama/)
    expect(cli.failing(`vault sign ${toHex(single)} --uri //Bob --yes`)).toMatch(/signer must be/)
  })
})

describe('pictures', () => {
  const png = pngOf(single)
  const words = (...values) =>
    Buffer.from(values.map((value) => value.toString(16).padStart(8, '0')).join(''), 'hex')
  const chunk = (type, ...parts) =>
    Buffer.concat([words(Buffer.concat(parts).length), Buffer.from(type), ...parts, words(0)])
  const pngWith = (side, interlace, ...chunks) =>
    Buffer.concat([
      png.subarray(0, 8),
      chunk('IHDR', words(side, side), Buffer.of(8, 0, 0, 0, interlace)),
      ...chunks,
      chunk('IEND'),
    ])

  it('an APNG gives each frame', async () => {
    const codes = toVaultFrames(polkadot, plain, { frameSize: 60 }).slice(0, 3)
    const side = 3 * qrModules(codes[0]).length
    const steps = codes.flatMap((code, i) => {
      const rows = qrModules(code).map((row) => [0, ...row.flatMap((dark) => Array(3).fill(dark ? 0 : 255))])
      const packed = deflateSync(Buffer.from(rows.flatMap((row) => [...row, ...row, ...row])))
      return [
        chunk('fcTL', words(i, side, side, 0, 0, 1), Buffer.of(0, 0)),
        i ? chunk('fdAT', words(i), packed) : chunk('IDAT', packed),
      ]
    })
    expect(await codesInPicture(pngWith(side, 0, chunk('acTL', words(3, 0)), ...steps), '')).toEqual(codes)
  })

  it('a photo of a full frame reads', async () => {
    expect(await codesInPicture(encodeJpeg(photoOf(frames[0]), 70).data, '')).toEqual([frames[0]])
  })

  it('damaged and huge ones are named', () => {
    const jpeg = encodeJpeg(pixelsOf(qrModules(single))).data
    const hugeJpeg = Buffer.from(jpeg)
    hugeJpeg.writeUInt32BE(0xfff0fff0, jpeg.indexOf('ffc0', 0, 'hex') + 5)
    // Its codes are clear, 0, 7, 7, 7: the table's entry 7 is used before it is made, and comes to name itself.
    const circularGif = Buffer.from(
      '47494638396108000800800000000000ffffff2c00000000080008000002 03c4ef0e 003b'.replaceAll(' ', ''),
      'hex',
    )
    const zeros = chunk('IDAT', deflateSync(Buffer.alloc(2 ** 24)))
    for (const [content, message] of [
      [png.subarray(0, 300), /bad: This PNG file is damaged/],
      [jpeg.subarray(0, 900), /bad: This JPEG file is damaged/],
      [Buffer.from('GIF89a\x01'), /bad: This GIF file is damaged/],
      [circularGif, /bad: This GIF file is damaged/],
      [pngWith(10, 1, zeros), /damaged/],
      [pngWith(60_000, 0, zeros), /more than 64 million pixels/],
      [hugeJpeg, /more than 64 million pixels/],
      [pngWith(100, 0, chunk('IDAT', deflateSync(Buffer.alloc(10_100)))), /No QR code can be read/],
      [Buffer.of(0, 0, 0, 24, 0xc3, 0xff, 0x80), /neither hex nor a PNG/],
      [pngOf('some text'), /no frame of Polkadot Vault/],
    ]) {
      cli.write('bad', content)
      expect(cli.failing('vault show bad', 1, NO_METADATA)).toMatch(message)
    }
  })
})

describe.skipIf(!hasTerminal)('in a terminal', () => {
  it.each([
    ['a key', 'q', 0],
    ['Ctrl-C', '\x03', 1],
  ])('frames fit and loop, until %s restores it', async (_, key, status) => {
    const output = await inTerminal(cli, 'vault ask plain.json', [
      [/\[y\/N\]/, 'y\n'],
      [/Frame 1 of.*Frame 1 of/s, key],
    ])
    const fitting = toVaultFrames(polkadot, plain, { frameSize: 101 })
    expect((await codesIn(output)).slice(0, fitting.length + 1)).toEqual([...fitting, fitting[0]])
    expect(output).toContain('\x1b[24HFrame 1')
    expect(output.split('\x1b[?25h\x1b[?1049l')[1]).toMatch(
      new RegExp(`exit ${status}.* icanon .* echo `, 's'),
    )
  })

  it('says when it is too small', async () => {
    expect(await inTerminal(cli, 'vault ask plain.json', [], [12, 80])).toMatch(/too small/)
    expect(await inTerminal(cli, 'vault ask proved.json', [[/\[y\/N\]/, 'n\n']], [20, 80])).toMatch(
      /it takes \d+ frames/,
    )
  })

  it('shows an account and a signature', async () => {
    const [account] = await codesIn(
      await inTerminal(cli, `vault account ${ALICE} --chain polkadot`, [], [50, 80]),
    )
    expect(Buffer.from(account).toString()).toBe(toVaultAccount(ALICE, GENESIS))
    const output = await inTerminal(cli, `vault sign ${toHex(single)} --uri //Alice`, [
      [/\[y\/N\]/, 'y\n'],
      [/Any key/, ' '],
    ])
    const [reply] = await codesIn(output)
    expect(attachVaultReply(polkadot, plain, reply).hex).toContain(/0x(01\w{128})/.exec(output)[1])
  })

  it('signs nothing of a bulk request unless all is accepted', async () => {
    const output = await inTerminal(cli, `vault sign ${bulkOf(plain, next)} --uri //Alice --out bulk.hex`, [
      [/1 of 2\?/, 'y\n'],
      [/2 of 2\?/, 'n\n'],
    ])
    expect([cli.has('bulk.hex'), output]).toEqual([false, expect.stringMatching(/Nothing was signed/)])
  })
})

describeCorpus("Vault's own data", () => {
  it('every picture reads', async () => {
    for (const { image, payload } of corpusJson('devices/vault-portal.json').specs) {
      cli.write(image, corpusBytes(`devices/${image}`))
      expect(await codesInPicture(bytesIn(image), image)).toEqual([toBytes(payload)])
      expect(cli.failing(`vault show ${image}`)).toMatch(/an update that adds the network/)
    }
  })

  it('real frames read when they are drawn', () => {
    const { file, frameLength, frames } = corpusJson('devices/vault-portal.json').fountain
    const all = corpusBytes(`devices/${file}`)
    for (const frame of [
      ...corpusJson('devices/vault-payloads.json').frames.map(({ frame }) => toBytes(frame)),
      ...Array.from({ length: frames }, (_, i) => all.slice(i * frameLength, (i + 1) * frameLength)),
    ])
      expect(readQr(pixelsOf(qrModules(frame), { scale: 2 }))).toEqual(frame)
  })
})
