import { secp256k1 } from '@noble/curves/secp256k1.js'
import * as lib from 'subscale'
import { expect, it } from 'vitest'
import { GENESIS, polkadotV15 } from '../support/fixtures'
import { openWorkbench } from './support'

const runtime = lib.loadRuntime(polkadotV15)
const pair = lib.ecdsa.fromUri('//Alice')
const request = lib.prepareExtrinsic(runtime, '0x0000086869', pair.accountId, {
  genesisHash: GENESIS,
  nonce: 0,
  mortality: 'immortal',
})

it("the page attaches a key service's signature", async () => {
  const { field, click, tab, upload, alert } = await openWorkbench({ builtIn: polkadotV15 })
  await tab('Sign')
  await upload('Open a request file', JSON.stringify(request))
  await field('Attach a signature made elsewhere').check()
  const signature = pair.sign(await field('Bytes to sign').textContent())
  await field('Signature').fill(
    lib.toHex(secp256k1.Signature.fromBytes(signature.subarray(0, 64)).toBytes('der')),
  )
  await click('Attach')
  expect(await alert()).toMatch(/sr25519 signature of 64 bytes/)
  await field('Signature scheme').selectOption('ecdsa')
  await click('Attach')
  expect(await field('Signed extrinsic').textContent()).toBe(
    lib.attachSignature(runtime, request, { scheme: 'ecdsa', signature }).hex,
  )
})

it("the page warns of a placeholder, and of another runtime's payload", async () => {
  const { page, field, tab, alert } = await openWorkbench({ builtIn: polkadotV15 })
  await tab('Decode')
  await field('What it is').selectOption('Extrinsic')
  await field('Hex').fill(lib.toHex(lib.placeholderExtrinsic(runtime, request)))
  expect(await alert()).toMatch(/not signed.*placeholder/)
  await field('What it is').selectOption('Signing payload')
  await field('Hex').fill(`0x2603040000000000164a0f001a000000${GENESIS.slice(2).repeat(2)}00`)
  await page.getByText(/another runtime: it has specVersion 1002006/).waitFor()
})
