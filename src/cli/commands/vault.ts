import type { Command } from 'commander'
import { withGenesis } from '../chain'
import { action, define, withOutput } from '../command'
import { allowFailureOption, withEvidence } from '../evidence'
import { schemeOption, withSecret } from '../secrets'
import { showAccount, showFrames, signFrames } from '../vault/answer'
import { askPhone, attachReply } from '../vault/ask'
import { withCodes } from '../vault/codes'

const FRAMES = `
Frames are PNG, JPEG or GIF pictures, hex, or files of hex lines (- for standard input), in any order.`

export function addVault(program: Command): void {
  const vault = define(
    program,
    'vault',
    'sign with Polkadot Vault on a phone, or stand in for one',
    'vault ask request.json',
    'vault sign frame-*.png --secret-file secret.txt',
  )

  const ask = define(
    vault,
    'ask <request>',
    "show a request's review, and then its QR frames for a phone to scan",
    'vault ask request.json',
    'vault ask request.json --scheme ed25519 --gif request.gif',
  )
  withCodes(withEvidence(withGenesis(ask)), "each frame's hex, as --out writes it")
    .addOption(schemeOption("the scheme of the phone's key (default: sr25519, or ethereum for 20 bytes)"))
    .option('--public-key <hex>', 'the public key of an ecdsa account')
    .option('--frame-size <bytes>', 'the bytes in each frame (default: what fits the terminal, at most 1024)')
    .option('-y, --yes', 'show the frames without asking')
    .addOption(allowFailureOption())
    .action(action(askPhone))

  withOutput(
    withEvidence(
      withGenesis(
        define(
          vault,
          'attach <request> <reply>',
          "check the phone's reply, as a picture or hex, and complete the request",
          'vault attach request.json reply.jpg --out signed.hex',
        ),
      ),
    ),
  ).action(action(attachReply))

  const account = define(
    vault,
    'account [address]',
    "show an address, or a key's account, as a QR code for a wallet to import",
    'vault account --chain polkadot --secret-file secret.txt --name Savings',
  )
  withCodes(withSecret(withGenesis(account)), 'its text')
    .option('--name <name>', 'a name for the wallet to show')
    .action(action(showAccount))

  withGenesis(
    define(vault, 'show <frames...>', "show all that a wallet's frames ask for", 'vault show frame-*.png'),
  )
    .addHelpText('after', FRAMES)
    .action(action(showFrames))

  const sign = define(
    vault,
    'sign <frames...>',
    "show what a wallet's frames ask for, ask, and answer with the signature's QR code",
    'vault sign frame-*.png --chain polkadot --secret-file secret.txt',
  )
  withCodes(
    withSecret(withGenesis(sign), "the key scheme (default: the one that gives the signer's address)"),
    'the signature',
  )
    .option('-y, --yes', 'sign without asking')
    .addHelpText('after', FRAMES)
    .action(action(signFrames))
}
