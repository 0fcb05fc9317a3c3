import { cpSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { attachSignature, signingBytes, verifyMessage } from 'subscale'
import { expect, it } from 'vitest'
import { metadataHash } from '../devices/support'
import { BOB, KUSAMA, polkadot, requestOf, transfer } from '../review/support'
import { editedMetadata, polkadotV15 } from '../support/fixtures'
import { ledgerKey } from '../support/ledger'
import { codeWithMetadata } from '../support/modules'
import { ROOT, runNode, userFolder } from '../support/project'

const pair = ledgerKey()
const requestWith = (params) => requestOf(transfer(BOB, 1), params, polkadot, pair.accountId)
const request = requestWith({ metadataHash })
const TRANSPORT = '@ledgerhq/hw-transport-node-hid-noevents'

/** CommonJS with a `default`, as the package is. */
const STAND_IN = `
exports.default = class {
  static list = async () => (process.env.UNPLUGGED ? [] : ['device'])
  static async open() {
    const { exchange } = (await import('./app.mjs')).stubLedger()
    return {
      exchange: async (command) => (process.env.LOCKED ? Buffer.of(0x55, 0x15) : exchange(Buffer.concat([command]))),
      close: async () => console.error('closed'),
    }
  }
}`

function recipe({ installed }) {
  const cwd = userFolder({
    'request.json': JSON.stringify(request),
    'code.wasm': codeWithMetadata(editedMetadata(polkadotV15, () => {})),
    'unhashed.json': JSON.stringify(requestWith({})),
    'kusama.json': JSON.stringify(requestWith({ metadataHash, genesisHash: KUSAMA })),
  })
  cpSync(join(ROOT, 'examples/ledger.js'), join(cwd, 'ledger.mjs'))
  if (installed) {
    const folder = join(cwd, 'node_modules', TRANSPORT)
    mkdirSync(folder, { recursive: true })
    writeFileSync(join(folder, 'index.js'), STAND_IN)
    // The package's build for `import` does not run in Node.
    writeFileSync(join(folder, 'package.json'), '{"exports":{"import":"./none.js","require":"./index.js"}}')
    buildSync({
      entryPoints: [join(ROOT, 'test/support/ledger.ts')],
      format: 'esm',
      outfile: join(folder, 'app.mjs'),
    })
  }
  return (args, env = {}) =>
    runNode(['ledger.mjs', ...args.split(' ')], { cwd, env: { SUBSCALE_METADATA: 'polkadot.scale', ...env } })
}
const run = recipe({ installed: true })

it('gives an address, and signs a message', () => {
  const address = run('address').stdout.trim()
  expect(address).toBe('13ry8qSb5ANj1mPQm4RaiMsdcLVtP7ps74UUFk3okUpUmFPy')
  expect(verifyMessage(Buffer.from('hello'), run('message hello').stdout.trim(), address)).toEqual({
    scheme: 'ed25519',
    wrapped: true,
  })
})

it('signs a request after its summary', () => {
  const { stdout, stderr } = run('sign request.json --yes')
  expect(run('sign request.json --yes --code code.wasm', { SUBSCALE_METADATA: '' }).stdout).toBe(stdout)
  const signature = pair.sign(signingBytes(polkadot, request))
  expect(stdout.trim(), stderr).toBe(attachSignature(polkadot, request, { scheme: 'ed25519', signature }).hex)
  expect(stderr).toMatch(/Sends.*closed/s)
})

it('says what to do', () => {
  for (const [result, message] of [
    [recipe({ installed: false })('address'), `npm install ${TRANSPORT}`],
    [run('address', { UNPLUGGED: '1' }), /No Ledger is connected/],
    [run('address', { LOCKED: '1' }), /closed.*Unlock it/s],
    [run('sign request.json'), /give --yes/],
    [run('sign unhashed.json --yes'), /metadata hash/],
    [run('sign kusama.json --yes'), /Nothing was signed/],
    [run("sign request.json --yes --path m/44'/354'/1'/0'/0'"), /but the signer is/],
  ]) {
    expect([result.status, result.stdout]).toEqual([1, ''])
    expect(result.stderr).toMatch(message)
  }
})
