import * as lib from 'subscale'
import { expect, it } from 'vitest'
import { SUCCESS, startChain } from '../../examples/support/chain.js'
import { ALICE, BOB, CHARLIE, callOf, errorOf, polkadotV15 } from '../support/fixtures'

const { formatAccount, toHex } = lib

it('a multisig account does not depend on the order', () => {
  for (const signatories of [
    [ALICE, BOB, CHARLIE],
    [CHARLIE, ALICE, BOB],
  ])
    expect(formatAccount(lib.multisigAccount(signatories, 2), 42)).toBe(
      '5DjYJStmdZ2rcqXbXGX7TW85JsrW6uG4y9MUcLq2BoPMpRA7',
    )
  errorOf(() => lib.multisigAccount([ALICE, formatAccount(ALICE, 0)], 2))
  errorOf(() => lib.multisigAccount([ALICE, BOB], 3))
  errorOf(() => lib.multisigAccount([ALICE, new Uint8Array(20)], 2))
})

it('sovereign and pallet accounts', () => {
  expect(toHex(lib.sovereignAccount(2084, 'relay'))).toBe('0x7061726124080000'.padEnd(66, '0'))
  expect(toHex(lib.sovereignAccount(2084, 'sibling', 20))).toBe('0x7369626c24080000'.padEnd(42, '0'))
  for (const id of ['py/trsry', lib.loadRuntime(polkadotV15).constant('Treasury', 'PalletId')])
    expect(formatAccount(lib.palletAccount(id), 0)).toBe('13UVJyLnbVp9RBZYFwFGyDvVd1y27Tt8tkntv6Q7JVPhFsTB')
  expect(toHex(lib.palletAccount('py/nopls', { subAccount: '0x0001000000' }))).toBe(
    '0x6d6f646c70792f6e6f706c730001'.padEnd(66, '0'),
  )
  errorOf(() => lib.palletAccount('treasury!'))
})

it('a real runtime derives the same pure proxy and derivative accounts', async () => {
  const derivative = lib.derivativeAccount(ALICE, 513)
  const chain = await startChain([ALICE, derivative])
  const calls = [
    callOf('Utility', 'as_derivative', {
      index: 513,
      call: callOf('Balances', 'transfer', { dest: BOB, value: 10n ** 12n }),
    }),
    callOf('Proxy', 'anonymous', { proxy_type: { type: 'CancelProxy' }, delay: 0, index: 258 }),
  ]
  for (const [nonce, call] of calls.entries()) {
    const { hex } = await lib.signExtrinsic(chain.runtime, call, lib.sr25519.fromUri('//Alice'), {
      genesisHash: chain.genesisHash,
      nonce,
      mortality: 'immortal',
    })
    expect(await chain.apply(hex)).toBe(SUCCESS)
  }
  const event = (name) =>
    chain.read('System', 'Events').find((record) => record.event.value.type === name).event.value.value
  expect(event('Transfer').from).toBe(formatAccount(derivative, 2))
  const pure = lib.pureProxyAccount({
    spawner: ALICE,
    proxyType: 2,
    index: 258,
    blockNumber: 1,
    extrinsicIndex: 1,
  })
  expect(event('AnonymousCreated').anonymous).toBe(formatAccount(pure, 2))
})
