import { loadRuntime, toHex } from 'subscale'
import { expect, it } from 'vitest'
import { failed, recordsOf } from '../support/blocks'
import { commandIn } from '../support/cli'
import { corpusBytes, describeCorpus } from '../support/corpus'
import { callOf, polkadotV15 } from '../support/fixtures'

const runtime = loadRuntime(polkadotV15)
const cli = commandIn()
const moduleError = (index) => ({ type: 'Module', value: { index, error: '0x02000000' } })
const eventsOf = (event) => toHex(runtime.events.encode(recordsOf(0, event)))

it.each(['events', 'events --bytes', 'storage System.Events'])('decode %s names module errors', (what) => {
  const decoded = (event) => cli.ok(`decode ${what} ${eventsOf(event)}`)
  expect(decoded(failed(moduleError(5)))).toContain('dispatch_error: Module (Balances.InsufficientBalance)')
  expect(
    decoded(callOf('Proxy', 'ProxyExecuted', { result: { type: 'Err', value: moduleError(5) } })),
  ).toContain('Err.Module (Balances.InsufficientBalance)')
})

it('leaves an error that the metadata lacks as it is', () =>
  expect(cli.ok(`decode events ${eventsOf(failed(moduleError(250)))}`)).toMatch(/Module\n +index: 250/))

describeCorpus('older layouts', () => {
  it.each(['polkadot-9110-v14', 'polkadot-9180-v14'])('names the error of one byte in %s', (name) => {
    const old = commandIn({ 'old.scale': corpusBytes(`metadata/${name}.scale`) })
    expect(old.ok('decode type sp_runtime::DispatchError 0x030502 --metadata old.scale')).toContain(
      'Module (Balances.InsufficientBalance)',
    )
  })
})
