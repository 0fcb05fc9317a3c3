// What the command and the page say of a secret that may not give the key its owner expects. Each such secret is
// valid to Rust, so none is refused or mended, and no warning quotes it.

import type { SchemeName } from './key-pair'
import { isWalletPath } from './uri'

const INVISIBLE = /[\p{Cf}\p{Default_Ignorable_Code_Point}\u2800]|[^\P{Cc}\t\r\n]/u

export const hasInvisible = (text: string): boolean => INVISIBLE.test(text)

/** `scheme` is left out for a wallet's key, whose path is a BIP-32 one by right. */
export function warningsFor(uri: string, scheme?: SchemeName): string[] {
  const [, root, path, password] = /^([^/]*)(.*?)(?:\/\/\/(.*))?$/s.exec(uri) as RegExpExecArray
  const tail = uri.slice(root.length)
  const isBip32 = isWalletPath(path)
  const checks: [applies: boolean, warning: string][] = [
    [
      uri.startsWith('/') && password === undefined,
      'This is a development key. Anyone has it, so never send it real funds',
    ],
    [
      isBip32 && scheme !== undefined && (scheme !== 'ethereum' || /\/(354|434)'/.test(path)),
      "The path looks like a Ledger's, Trust Wallet's or MetaMask's, but this is not their key. Choose the wallet (--wallet ledger or --wallet trust in the command), or the ethereum scheme for MetaMask",
    ],
    [
      hasInvisible(uri) || /[^\S \r\n]/.test(tail),
      'The secret holds an invisible character, such as a zero-width space or a tab, which counts as part of it',
    ],
    [
      /\s(\/|$)/.test(path) || /\s$/.test(password ?? ''),
      'A junction or the password ends in a space, which is part of it and changes the key',
    ],
    [
      /#|\s[^\s/]/.test(path) || /^\s|\s(#|;|\/\/|--)/.test(password ?? ''),
      'A junction or the password holds a space or what looks like a comment, which is part of it and changes the key',
    ],
    [
      /(["“”`,;]|\\[nr])$/.test(path) || (!isBip32 && /['’]$/.test(path)),
      'The path ends in a quote or another stray mark, which is part of it and changes the key',
    ],
    [
      tail !== '' && /[\r\n]/.test(uri.trim()),
      'The secret has more than one line, and all of them count as part of it',
    ],
    [
      /\/(0x([\da-fA-F]{2})+|\+\d+|\d{20,})(\/|$)/.test(path),
      "The path has a junction that polkadot-js may read differently, and derive another key from. This key follows Rust's subkey",
    ],
  ]
  return checks.filter(([applies]) => applies).map(([, warning]) => warning)
}
