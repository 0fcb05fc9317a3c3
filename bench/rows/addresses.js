import assert from 'node:assert/strict'
import { blake2b } from '@noble/hashes/blake2.js'
import { concat, fromHex, ownCopy, toHex } from '../bytes.js'
import { polkadotAddress } from '../data/addresses.js'
import { seededRandom } from '../data/random.js'

const accountPrefix = '0x26aa394eea5630e07c48ae0c9558cef7b99d880ec681799c0cf30e8886371da9'
const accountKeyOf = (id) => toHex(concat([fromHex(accountPrefix), blake2b(id, { dkLen: 16 }), id]))

// No input comes twice, so a cache cannot help.
const random = seededRandom('addresses')
const newIds = () => Array.from({ length: 250 }, () => random.bytes(32))
const newAccounts = () => newIds().map((id) => ({ id, address: polkadotAddress(id) }))

const addressRow = (name, task) => ({
  name,
  parts: ['load', 'addresses'],
  measure: 'items',
  rival: 'polkadot-api',
  task,
})

export const addressRows = [
  addressRow('SS58 to text', ({ toAddress }) => ({
    inputs: newIds,
    run: toAddress,
    check: (address, id) => assert.equal(address, polkadotAddress(id)),
  })),
  addressRow('SS58 from text', ({ fromAddress }) => ({
    inputs: newAccounts,
    run: ({ address }) => fromAddress(address),
    check: (output, { id }) => assert.equal(toHex(output), toHex(id)),
  })),
  addressRow('Storage key from an address', ({ load, accountKey }, data) => {
    const keyOf = accountKey(load(ownCopy(data.metadata)))
    return {
      inputs: newAccounts,
      run: ({ address }) => keyOf(address),
      check: (key, { id }) => assert.equal(key, accountKeyOf(id)),
    }
  }),
]
