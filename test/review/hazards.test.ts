import { expect, it } from 'vitest'
import { callOf } from '../support/fixtures'
import { BOB, codesOf, reviewOf } from './support'

it.each(['transfer_allow_death', 'transfer_keep_alive'])('%s is not taken for transfer_all', (name) => {
  expect(codesOf(reviewOf(callOf('Balances', name, { dest: BOB, value: 1 })))).toEqual([])
})
