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

/** The library names its parameters, where a user of the command knows flags. */
export const inFlags = (message: string): string =>
  message
    .replace(/(give|parameter) (genesis|block|metadata)Hash\b/, '$1 --$2-hash')
    .replace('parameter feeAsset', 'option --fee-asset')
    .replace('mortality.period', '--period')
    .replace('set version to 5', 'give --extrinsic-version 5')
    .replace(/give extensions\.(\w+)\.(value|implicit)/, `give --extensions '{"$1":{"$2":…}}'`)
