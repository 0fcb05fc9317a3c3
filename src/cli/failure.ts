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
