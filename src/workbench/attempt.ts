export type Attempt<T> = { value: T; error?: undefined } | { value?: undefined; error: string }

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

/** Bad input is the normal state of a half-filled form, so failures come back as values. */
export function attempt<T>(make: () => T): Attempt<T> {
  try {
    return { value: make() }
  } catch (error) {
    return { error: messageOf(error) }
  }
}

export const settled = <T>(promise: Promise<T>): Promise<Attempt<T>> =>
  promise.then(
    (value) => ({ value }),
    (error) => ({ error: messageOf(error) }),
  )
