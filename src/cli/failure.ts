/** Bad input or a failed check (exit code 1), or wrong usage (2). */
export class Failure extends Error {
  readonly exitCode: 1 | 2

  constructor(message: string, exitCode: 1 | 2 = 1) {
    super(message)
    this.exitCode = exitCode
  }
}

export function refuse(message: string): never {
  throw new Failure(message)
}

export function misuse(message: string): never {
  throw new Failure(message, 2)
}

/** Runs a step, and puts the name of its input in front of any error. */
export function about<T>(subject: string, step: () => T): T {
  try {
    return step()
  } catch (error) {
    if (error instanceof Failure && error.exitCode === 2) throw error
    return refuse(`${subject}: ${(error as Error).message}`)
  }
}

/** The library's list of missing extension data, as JSON with each type in the place of its value. */
function extensionsJson(list: string): string {
  const parts = new Map<string, string[]>()
  for (const [, key, part, type] of list.matchAll(
    /extensions\.([^.]+)\.(\w+) \((.*?)\)(?=, extensions\.|$)/g,
  ))
    parts.set(key, [...(parts.get(key) ?? []), `"${part}":<${type}>`])
  return `{${[...parts].map(([key, members]) => `"${key}":{${members}}`)}}`
}

/** The library names its parameters, where a user of the command knows flags. */
export const inFlags = (message: string): string =>
  message
    .replace(/(give|parameter) (genesis|block|metadata)Hash\b/, '$1 --$2-hash')
    .replace('name the chain, or give its token', 'give --chain, or --symbol and --decimals')
    .replace('give publicKey', 'give --public-key')
    .replace('The publicKey', 'The --public-key')
    .replace('give it as well', 'give --code')
    .replace('parameter feeAsset', 'option --fee-asset')
    .replace('mortality.period', '--period')
    .replace('set version to 5', 'give --extrinsic-version 5')
    .replace(
      /give (extensions\.\w+\.(?:value|implicit).*)/,
      (_, list: string) => `give --extensions '${extensionsJson(list)}'`,
    )
