import { deepStrictEqual } from 'node:assert'
import fc from 'fast-check'
import { loadRuntime, toHex } from 'subscale'
import { arbitrary } from 'subscale/arbitraries'
import { describe, expect, it } from 'vitest'
import { decodeEvents } from '../../src/block/events'
import { anyDamage } from '../support/arbitraries'
import { outcomeOf } from '../support/back-ends'
import { corpusBytes, corpusFiles, corpusJson, describeCorpus } from '../support/corpus'
import { ALICE, callOf, errorOf, polkadotV14, polkadotV15, substrateV16 } from '../support/fixtures'

const nameOf = ({ event }) => `${event.type}.${event.value.type}`
const plain = (runtime, bytes, only) =>
  runtime.events
    .decode(bytes)
    .map((record, index) => ({ ...record, index }))
    .filter((record) => !only || only.includes(record.event.type) || only.includes(nameOf(record)))

describe.each([
  ['Polkadot v14', loadRuntime(polkadotV14)],
  ['the Substrate node v16, in closures', loadRuntime(substrateV16, { compile: false })],
])('the chosen events of %s', (_, runtime) => {
  it('are those of the plain way, on valid and on damaged bytes', () =>
    fc.assert(
      fc.property(
        fc.array(arbitrary(runtime.events), { maxLength: 6 }),
        fc.infiniteStream(fc.nat(3)),
        anyDamage,
        (lists, picks, damage) => {
          const records = lists.flat()
          const only = records.flatMap(
            (record) => [record.event.type, nameOf(record)][picks.next().value] ?? [],
          )
          const bytes = runtime.events.encode(records)
          deepStrictEqual(decodeEvents(runtime, toHex(bytes), { only }), plain(runtime, bytes, only))
          const damaged = damage(bytes)
          const expected = outcomeOf(() => plain(runtime, damaged, only))
          const found = outcomeOf(() => decodeEvents(runtime, damaged, { only }))
          // Damage may hide in a record that is passed over, but never in one that is asked for.
          if (found.error || !expected.error) deepStrictEqual(found, expected)
          const every = [...new Set([...only, ...(expected.error?.path.slice(2, 3) ?? [])])]
          if (expected.error?.path[1] === 'event' && expected.error.path.length > 3)
            deepStrictEqual(
              outcomeOf(() => decodeEvents(runtime, damaged, { only: every })),
              expected,
            )
        },
      ),
      { numRuns: 600 },
    ))
})

describe('on Polkadot', () => {
  const runtime = loadRuntime(polkadotV15)
  const record = (...event) => ({ phase: { type: 'Finalization' }, event: callOf(...event), topics: [] })
  const bytes = runtime.events.encode([
    record('Staking', 'ValidatorPrefsSet', { stash: ALICE, prefs: { commission: 0, blocked: true } }),
    record('System', 'CodeUpdated'),
  ])

  it('a record that is passed over is checked only for its end', () => {
    const damaged = bytes.with(-6, 2)
    expect(errorOf(() => decodeEvents(runtime, damaged)).reason).toMatch(/for a bool/)
    expect(decodeEvents(runtime, damaged, { only: ['System'] })).toMatchObject([{ index: 1 }])
    expect(errorOf(() => decodeEvents(runtime, Uint8Array.of(...bytes, 0), { only: [] })).code).toBe(
      'trailing-bytes',
    )
  })

  it('a name that the runtime lacks is an error, unless it may be absent', () => {
    expect(errorOf(() => decodeEvents(runtime, bytes, { only: ['Balances.Transfr'] })).message).toMatch(
      /Did you mean "Transfer"/,
    )
    expect(errorOf(() => decodeEvents(runtime, bytes, { only: ['Assets'] })).code).toBe('not-found')
    expect(
      decodeEvents(runtime, bytes, {
        only: ['Assets', 'System.Gone', 'System.CodeUpdated'],
        ifPresent: true,
      }),
    ).toHaveLength(1)
    for (const options of [
      { only: 'System' },
      { only: ['A.B.C'], ifPresent: true },
      { only: [1] },
      { onyl: [] },
    ])
      expect(errorOf(() => decodeEvents(runtime, bytes, options)).code).toBe('invalid-argument')
  })
})

describeCorpus('the chosen events of real blocks', () => {
  it.each(corpusFiles('chain-data'))('%s', (file) => {
    const runtime = loadRuntime(corpusBytes(`metadata/${file.replace('.json', '.scale')}`))
    const { events = [], rebuiltEvents = [] } = corpusJson(`chain-data/${file}`)
    for (const hex of ['0x00', ...events, ...rebuiltEvents])
      for (const only of [undefined, ['Balances.Transfer', 'System']])
        deepStrictEqual(decodeEvents(runtime, hex, { only }), plain(runtime, hex, only))
  })
})
