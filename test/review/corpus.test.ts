import { loadRuntime, prepareExtrinsic, toHex } from 'subscale'
import { reviewRequest } from 'subscale/review'
import { traceDecode } from 'subscale/scale'
import { expect, it } from 'vitest'
import { toAccountId } from '../../src/address/account'
import { extensionsOf } from '../../src/extrinsic/layout'
import { roleOf } from '../../src/extrinsic/well-known'
import { accountRules } from '../../src/metadata/account-rules'
import { contextOf } from '../../src/metadata/runtime'
import { nativePaths } from '../../src/review/native-fields'
import { isInhabited } from '../../src/vectors/inhabited'
import { variantsOf } from '../../src/vectors/pallet-vectors'
import { seededChoices } from '../../src/vectors/random'
import { generateValue } from '../../src/vectors/values'
import { corpusBytes, corpusFiles, describeCorpus } from '../support/corpus'
import { callOf } from '../support/fixtures'

const load = (file) => loadRuntime(corpusBytes(`metadata/${file}`))

/** The trace is another walk over the same bytes, so each of its fields must be in the review. */
function missing(span, field) {
  if (field?.key !== span.key || field.variants.join() !== span.variants.join()) return [span.key]
  if (span.children) return span.children.flatMap((child, i) => missing(child, field.children?.[i]))
  const { value } = span
  if (value === undefined) return []
  const isShown =
    value instanceof Uint8Array
      ? field.text === toHex(value)
      : typeof value === 'object'
        ? Boolean(field.text)
        : [String(value), JSON.stringify(String(value))].includes(field.text) ||
          toHex(toAccountId(field.text)) === value
  return isShown ? [] : [span.key]
}

describeCorpus('reviews on real chains', () => {
  it.each(corpusFiles('metadata'))('every call of %s is reviewed whole', (file) => {
    const runtime = load(file)
    const context = contextOf(runtime)
    const choose = seededChoices(file)
    const own = extensionsOf(context, 0).filter((extension) => !roleOf(extension))
    const extensions = Object.fromEntries(
      own.map(({ key, value, implicit }) => [
        key,
        { value: generateValue(value, choose), implicit: generateValue(implicit, choose) },
      ]),
    )
    const params = { genesisHash: `0x${'42'.repeat(32)}`, nonce: 0, mortality: 'immortal', extensions }
    const signer = new Uint8Array(accountRules(runtime).chain.length).fill(1)
    const token = { decimals: 12, tokenSymbol: 'UNIT' }
    let count = 0
    for (const pallet of context.index.allPallets())
      for (const { name, shape } of variantsOf(context, pallet, 'call')) {
        if (shape && !isInhabited(shape)) continue
        const bytes = runtime.calls.encode(callOf(pallet.name, name, shape && generateValue(shape, choose)))
        const review = reviewRequest(runtime, prepareExtrinsic(runtime, bytes, signer, params), { token })
        expect(
          missing(traceDecode(runtime.calls, bytes).root, review.trees[0].fields[0]),
          `${pallet.name}.${name}`,
        ).toEqual([])
        count++
      }
    expect(count).toBeGreaterThan(40)
  })

  it('the fields that get a unit are those that were read', async () => {
    const chains = [
      'polkadot-2003000-v16',
      'statemint-2000007-v16',
      'acala-2230-v15',
      'hydradx-207-v15',
      'moonbeam-4001-v15',
    ]
    const lines = chains.flatMap((chain) => [
      chain,
      ...[...nativePaths(contextOf(load(`${chain}.scale`)))].map(
        ([call, paths]) => `  ${call}: ${paths.map((path) => path.join('.')).join(' ')}`,
      ),
    ])
    await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('native-fields.txt')
  })
})
