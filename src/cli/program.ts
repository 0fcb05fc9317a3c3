import { Command, Option } from 'commander'
import { version } from '../../package.json'
import { examplesText } from './command'
import { addAddress } from './commands/address'
import { addChains } from './commands/chains'
import { addDecode } from './commands/decode'
import { addEncode } from './commands/encode'
import { addGenerators } from './commands/generators'
import { addInspect } from './commands/inspect'
import { addKey } from './commands/key'
import { addMetadata } from './commands/metadata'
import { addRuntime } from './commands/runtime'
import { addTx } from './commands/tx'
import { addVault } from './commands/vault'
import { addWorkbench } from './commands/workbench'
import { addWrap } from './commands/wrap'
import { tell } from './output'

const NOTES = `
An argument may be @FILE, or - for standard input. Exit codes: 0, 1 for bad input or a
failed check, 2 for wrong usage.`

/** The parser repeats what it does not know, and that may be a secret in the wrong place. */
const withoutSecrets = (message: string): string =>
  message
    .replace(/(unknown option '[^=']*)=.*'/s, "$1'")
    .replace(/(unknown command|argument) '[^']*([\s/]|\w{40})[^']*'/, '$1')

export function createProgram(): Command {
  const program = new Command('subscale')
    .description('Read, build and sign the bytes of Substrate chains, without a node.')
    .version(version)
    .addOption(
      new Option(
        '-m, --metadata <file>',
        "the chain's metadata (binary, hex or a JSON-RPC reply), a runtime's WASM or a raw chain spec",
      ).env('SUBSCALE_METADATA'),
    )
    .option('--json', 'print the result as JSON')
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (message) => tell(withoutSecrets(message).trimEnd().split('\n')) })
    .showHelpAfterError('Add --help to see the usage and an example.')
    .exitOverride()
    .addHelpText(
      'after',
      `${NOTES}\n${examplesText(['inspect --metadata polkadot.scale', 'decode call 0x0000086869 --metadata polkadot.scale'])}`,
    )
  for (const add of [
    addInspect,
    addEncode,
    addDecode,
    addKey,
    addAddress,
    addWrap,
    addTx,
    addVault,
    addChains,
    addMetadata,
    addRuntime,
    addGenerators,
    addWorkbench,
  ])
    add(program)
  return program
}
