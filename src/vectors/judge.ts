// A runtime's own decoder as the judge of calls. Whoever runs the code passes it in.
import { concat } from '../core/bytes'
import { fail, SubscaleError } from '../core/errors'
import { plainCodec } from './values'

/** Compiled code, as far as the judge needs it. */
export interface Runner {
  exports: ReadonlySet<string>
  run(name: string, args: Uint8Array): unknown
}

/** Why the runtime does not take a call, or `undefined` where it does. */
export type Judge = (call: Uint8Array) => string | undefined

const BARE_V4 = 4
const LENGTH_ARGUMENT = [0, 0, 0, 0]

/** Functions that decode a call and only weigh it, best first, each with the form in which it takes one. */
const DECODERS: [string, (call: Uint8Array) => Uint8Array][] = [
  ['TransactionPaymentCallApi_query_call_info', (call) => call],
  [
    'TransactionPaymentApi_query_info',
    (call) => plainCodec({ kind: 'bytes' }).encode(concat([BARE_V4], call)),
  ],
]

export function judgeOf({ exports, run }: Runner): Judge {
  const [name, wrap] =
    DECODERS.find(([each]) => exports.has(each)) ??
    fail(
      'unsupported',
      `The runtime cannot judge calls: it has no ${DECODERS.map(([each]) => each).join(' or ')}`,
    )
  const refusal = `Bad input data provided to ${name.slice(name.indexOf('_') + 1)}`

  function decodes(args: Uint8Array): boolean {
    try {
      run(name, args)
    } catch (error) {
      // Weighing made-up arguments on an empty state may panic, but only after they were decoded.
      if (!(error instanceof SubscaleError && /^The runtime (panicked|trapped|called)/.test(error.message)))
        throw error
      return !error.message.includes(refusal)
    }
    return true
  }

  if (decodes(new Uint8Array()))
    fail('unsupported', 'The runtime cannot judge calls: it does not say when its decoder refuses one')
  return (call) => {
    const args = concat(wrap(call), LENGTH_ARGUMENT)
    if (!decodes(args)) return "The runtime's decoder refuses it"
    // Newer runtimes ignore leftover bytes. One that read the whole call misses the last byte after it.
    return decodes(args.subarray(0, -1)) ? "The runtime's decoder reads only a part of it" : undefined
  }
}
