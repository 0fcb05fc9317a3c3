import type { Command } from 'commander'
import { type BytesLike, toHex } from '../../core/hex'
import { fromTypedJson } from '../../metadata/typed-json'
import type { Codec } from '../../scale/codec'
import { looseJsonOf } from '../arguments'
import { type ChainOptions, typingOf, withChain } from '../chain'
import { action, type CommonOptions, define, runtimeOf } from '../command'
import { about } from '../failure'
import { callOf, findStorage, findTypeFor } from '../lookup'
import { report } from '../output'

const showHex = (options: CommonOptions, bytes: BytesLike): void =>
  report(
    options,
    () => ({ hex: toHex(bytes) }),
    () => [toHex(bytes)],
  )

export function addEncode(program: Command): void {
  const example = `encode call Balances.transfer_keep_alive '{"dest":"14E5nqKAp3oAJcmzgZhUD2RcptBeUBScxKHgJKU4HPNcKVf3","value":"2.5 DOT"}' --chain polkadot`
  const encode = define(program, 'encode', 'turn JSON into hex', example)

  withChain(
    define(encode, 'call <call> [args]', 'a call, by its name and arguments or in its JSON form', example),
  ).action(
    action((options: CommonOptions & ChainOptions, call: string, args?: string) =>
      showHex(options, callOf(typingOf(runtimeOf(options), options), call, args)),
    ),
  )

  define(
    encode,
    'type <type> <value>',
    'a value of any type, named by id, name or path',
    `encode type Weight '{"ref_time":1,"proof_size":2}'`,
  ).action(
    action((options, type: string, value: string) => {
      const runtime = runtimeOf(options)
      const json = looseJsonOf(value)
      const encode = (codec: Codec<unknown>): string =>
        toHex(codec.encode(fromTypedJson({ runtime }, codec, json)))
      showHex(options, encode(findTypeFor(runtime, type, encode)))
    }),
  )

  define(
    encode,
    'key <entry> [keys...]',
    'a storage key, with one argument for each hasher',
    'encode key System.Account 14E5nqKAp3oAJcmzgZhUD2RcptBeUBScxKHgJKU4HPNcKVf3',
  )
    .option('--prefix', 'allow fewer keys, for the prefix that iteration starts from')
    .action(
      action((options: CommonOptions & { prefix?: boolean }, name: string, args: string[]) => {
        const runtime = runtimeOf(options)
        const { entry, keys } = findStorage(runtime, name)
        const values = args.map((arg, i) =>
          keys[i] ? about(`key ${i + 1}`, () => fromTypedJson({ runtime }, keys[i], looseJsonOf(arg))) : arg,
        )
        showHex(options, options.prefix ? entry.prefix(...values) : entry.key(...values))
      }),
    )
}
