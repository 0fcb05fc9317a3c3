// Signs with a Ledger's Polkadot app, over Ledger's own transport for Node. See --help.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { createInterface } from 'node:readline/promises'
import { parseArgs } from 'node:util'
import { attachSignature, loadRuntime, toHex } from 'subscale'
import { ledgerAddress, signMessageWithLedger, signWithLedger } from 'subscale/devices'
import { loadCode } from 'subscale/executor'
import { reviewRequest } from 'subscale/review'

const TRANSPORT = '@ledgerhq/hw-transport-node-hid-noevents'
const USAGE = `Unlock the Ledger and open its Polkadot app. This needs: npm install ${TRANSPORT}

  node ledger.js address [--prefix 0] [--show]    --show has the device show it too
  node ledger.js sign REQUEST --metadata FILE     prints the signed extrinsic
  node ledger.js message TEXT [--address ADDRESS] prints the signature

A request needs a metadata hash, and the metadata must be v15. --code FILE takes that from the runtime's WASM.

  --path PATH                  the account (default: m/44'/354'/0'/0'/0')
  --scheme ethereum            a 20-byte account, for address and message
  --symbol UNIT --decimals 12  the token of a chain that is not a known one
  --yes                        send the request to the device without asking`

const text = { type: 'string' }
const flag = { type: 'boolean' }
const OPTIONS = {
  metadata: text,
  code: text,
  path: text,
  scheme: text,
  prefix: text,
  address: text,
  symbol: text,
  decimals: text,
  show: flag,
  yes: flag,
  help: flag,
}

/** It is native code, so it is loaded only when needed. Node cannot `import` it: its ES build is for bundlers. */
function loadTransport() {
  const require = createRequire(import.meta.url)
  try {
    require.resolve(TRANSPORT)
  } catch {
    throw new Error(`Ledger's transport is not installed. Run: npm install ${TRANSPORT}`)
  }
  return require(TRANSPORT).default
}

/** Opens the device for one job. */
async function withLedger(job) {
  const Transport = loadTransport()
  const [device] = await Transport.list()
  if (!device) throw new Error('No Ledger is connected. Plug it in, unlock it, and open its Polkadot app')
  const transport = await Transport.open(device)
  try {
    // Unlike `send`, `exchange` leaves the status on the reply.
    return await job((command) => transport.exchange(Buffer.from(command)))
  } finally {
    await transport.close()
  }
}

function wholeNumber(name, digits) {
  if (!/^\d+$/.test(digits)) throw new Error(`${name} takes a whole number`)
  return Number(digits)
}

/** Text from a request or from metadata must not control the terminal. */
const tell = (line) =>
  console.error(line.replace(/[\p{Cc}\p{Cf}]/gu, (char) => `\\u{${char.codePointAt(0).toString(16)}}`))

async function confirm() {
  if (!process.stdin.isTTY) throw new Error('There is no terminal to ask on: give --yes')
  const terminal = createInterface({ input: process.stdin, output: process.stderr })
  const answer = await terminal.question('Send this to the Ledger? [y/N] ').finally(() => terminal.close())
  if (!/^y(es)?$/i.test(answer.trim())) throw new Error('Nothing was signed')
}

async function address({ path, scheme, prefix = '0', show }) {
  const options = { path, scheme, prefix: wholeNumber('--prefix', prefix), show }
  return (await withLedger((exchange) => ledgerAddress(exchange, options))).address
}

async function sign({ metadata = process.env.SUBSCALE_METADATA, code, path, symbol, decimals, yes }, file) {
  if (!metadata && !code) throw new Error('Give --metadata FILE, of version 15, or --code FILE')
  if ((symbol === undefined) !== (decimals === undefined))
    throw new Error('A token needs both --symbol and --decimals')
  const token =
    symbol === undefined ? undefined : { tokenSymbol: symbol, decimals: wholeNumber('--decimals', decimals) }
  const runtime = loadRuntime(
    code ? await (await loadCode(readFileSync(code))).metadata(15) : readFileSync(metadata),
  )
  const request = readFileSync(file, 'utf8')

  const { summary, warnings, refusal } = reviewRequest(runtime, request, { token })
  if (refusal) throw new Error(`${refusal}. Nothing was signed`)
  for (const row of summary) tell(`${row.label.padEnd(13)}  ${row.text}`)
  for (const warning of warnings) tell(`Warning: ${warning.message}`)
  if (!yes) await confirm()

  const signature = await withLedger((exchange) => {
    tell("Compare it with the Ledger's screen, and approve it there.")
    return signWithLedger(exchange, runtime, request, { token, path })
  })
  return attachSignature(runtime, request, signature).hex
}

async function message({ path, scheme, address }, words) {
  const options = { path, scheme, address }
  const { signature } = await withLedger((exchange) =>
    signMessageWithLedger(exchange, Buffer.from(words), options),
  )
  return toHex(signature)
}

try {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true })
  const [name, ...args] = positionals
  const command = new Map(Object.entries({ address, sign, message })).get(name)
  if (values.help) console.log(USAGE)
  else if (command?.length === args.length + 1) console.log(await command(values, ...args))
  else {
    console.error(USAGE)
    process.exitCode = 2
  }
} catch (error) {
  tell(`error: ${error.message}`)
  process.exitCode = 1
}
