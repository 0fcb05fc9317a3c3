import { formatAccount, loadRuntime, sr25519, toHex } from 'subscale'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { openChannel } from '../../examples/hrmp-channel.js'
import { connect } from '../../examples/rpc-client.js'
import { ALICE, assetHubV15, BOB, CHARLIE, callOf, polkadotV15 } from '../support/fixtures'
import { startNode } from '../support/node'
import { registryOf } from '../support/polkadot-js'
import { runNode } from '../support/project'

describe('the JSON-RPC client', () => {
  const alice = sr25519.fromUri('//Alice')
  let node
  let client
  beforeAll(async () => {
    node = await startNode([ALICE, CHARLIE])
    client = connect(node.url)
  })
  afterAll(() => node.stop())
  const transfer = (value) => callOf('Balances', 'transfer_keep_alive', { dest: BOB, value })

  it("submits, and finds that extrinsic's own events", async () => {
    const { events, error } = await client.submit(transfer(10n ** 12n), alice)
    const names = events.map(({ value }) => value.type)
    expect([error, names.includes('Transfer'), names.includes('Remarked')]).toEqual([undefined, true, false])
    expect((await client.read('System', 'Account', BOB)).data.free).toBe(10n ** 12n)
  })

  it('names the error of a failed one', async () => {
    expect((await client.submit(transfer(10n ** 18n), alice)).error).toMatchObject({
      pallet: 'Balances',
      name: 'InsufficientBalance',
    })
    await expect(client.submit(transfer(1), sr25519.fromUri('//Penniless'))).rejects.toThrow(
      /Invalid Transaction/,
    )
  })

  it('pages through a map', async () => {
    const accounts = []
    for await (const [[account]] of client.entries('System', 'Account', 2)) accounts.push(account)
    expect(accounts).toEqual(
      expect.arrayContaining([ALICE, BOB, CHARLIE].map((account) => formatAccount(account, 2))),
    )
    expect(new Set(accounts).size).toBe(accounts.length)
  })

  it('calls a runtime API', async () => {
    // The test node's v14 does not describe its APIs, but this one is the same on every chain.
    const method = loadRuntime(polkadotV15).api('AccountNonceApi', 'account_nonce')
    expect(await client.call(method, { account: ALICE })).toBe(2)
  })

  it('fetched the metadata once', () => {
    expect(node.requests.filter((method) => method === 'state_getMetadata')).toHaveLength(1)
  })
})

it('the HRMP recipe gives calls that polkadot-js reads as meant', () => {
  const channel = { sender: 1000, recipient: 2034, capacity: 1000, messageSize: 102_400, fee: 10n ** 10n }
  const { relayCall, call, sovereign } = openChannel(
    loadRuntime(polkadotV15),
    loadRuntime(assetHubV15),
    channel,
  )
  expect(registryOf(polkadotV15).createType('Call', relayCall).toHuman()).toEqual({
    section: 'hrmp',
    method: 'hrmpInitOpenChannel',
    args: { recipient: '2,034', proposed_max_capacity: '1,000', proposed_max_message_size: '102,400' },
  })
  const { dest, message } = registryOf(assetHubV15).createType('Call', call).toJSON().args
  expect([dest.v4.parents, message.v4[2].transact.call.encoded]).toEqual([1, toHex(relayCall)])
  expect(formatAccount(sovereign, 0)).toBe(formatAccount('0x70617261e8030000'.padEnd(66, '0'), 0))
})

it('a real runtime executes the multisig recipe', () => {
  expect(runNode(['examples/multisig.js'])).toMatchObject({
    stderr: '',
    stdout: expect.stringContaining("Dave's balance: 1000000000000\n"),
  })
})
