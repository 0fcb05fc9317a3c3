// Submits a signed extrinsic, and tells what became of it.
import { readFileSync } from 'node:fs'
import { lifetimeOf, loadRuntime, toBytes, toHex } from 'subscale'
import { formatAmount, KNOWN_CHAINS } from 'subscale/review'
import { say, subscale, tell } from './support.js'

const nameOf = ({ type, value }) => `${type}.${value.type}`
const errorName = (error) => [error.pallet, error.name].filter(Boolean).join('.')

/** A shell on Windows may have saved it as UTF-16. */
function readText(file) {
  const bytes = readFileSync(file)
  return bytes.toString(bytes[0] === 0xff ? 'utf16le' : 'utf8').trim()
}

/** An extrinsic succeeds even where a call inside it fails, or an XCM stops half-way. */
function innerFailures({ calls, events }) {
  const failed = calls.filter(({ success }) => success === false)
  const attempts = events.filter(({ value }) => value.type === 'Attempted')
  return [
    ...failed.map(({ call }) => nameOf(call)),
    ...attempts.filter(({ value: { value } }) => (value.outcome ?? value).type !== 'Complete').map(nameOf),
  ]
}

export async function submit(client, [file], options) {
  const metadata = await client.metadata()
  subscale(['tx', 'verify', `@${file}`, `--request=${options.request}`], metadata)
  const { genesisHash, mortality } = JSON.parse(readText(options.request))
  if (genesisHash !== (await client.rpc('chain_getBlockHash', 0)))
    throw new Error('The node is of another chain than the request')
  const runtime = loadRuntime(metadata)
  const lastValidBlock =
    mortality === 'immortal' ? Number.POSITIVE_INFINITY : lifetimeOf(runtime, mortality).lastValidBlock

  tell('Submitting. If this is interrupted, the transaction may still be included.')
  const outcome = await client.submitSigned(toHex(toBytes(readText(file))), lastValidBlock)
  const { hash, blockNumber, blockHash, index, error, fee, records } = outcome
  const inner = innerFailures(outcome)
  const token = KNOWN_CHAINS.find((chain) => chain.genesisHash === genesisHash)?.token
  say(`Hash    ${hash}`)
  say(`Block   ${blockNumber}-${index}, ${blockHash}`)
  const own = runtime.events.encode(records.map(({ index: _, ...record }) => record))
  process.stdout.write(subscale(['decode', 'events', '-'], metadata, toHex(own)))
  if (fee !== undefined) say(`Fee     ${token ? formatAmount(fee, token) : `${fee} of the smallest unit`}`)
  if (error) say(`Result  FAILED: ${errorName(error)}`)
  else say(`Result  ${inner.length ? `included, but a call in it FAILED: ${inner.join(', ')}` : 'succeeded'}`)
  if (error || inner.length) process.exitCode = 1
}
