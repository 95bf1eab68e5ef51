/** Facts about an error, for code that catches it. */
export type ErrorDetails = Readonly<Record<string, unknown>>

/**
 * The base of every error that Pagewright throws. `code` names the one place that throws it and never changes.
 *
 * @example
 * if (error instanceof PagewrightError) log(error.code, error.details)
 */
export abstract class PagewrightError<Details extends ErrorDetails = ErrorDetails> extends Error {
  declare readonly code: number
  declare readonly details: Readonly<Details>

  constructor(code: number, message: string, details: Details, options?: ErrorOptions) {
    super(message, options)
    Object.defineProperties(this, {
      name: { value: new.target.name, configurable: true, writable: true },
      code: { value: code, enumerable: true },
      details: { value: frozenCopy(details), enumerable: true },
    })
  }
}

function frozenCopy(details: ErrorDetails): ErrorDetails {
  const entries = Object.entries(details).map(([name, value]) => [
    name,
    Array.isArray(value) ? Object.freeze([...value]) : value,
  ])
  return Object.freeze(Object.fromEntries(entries))
}

/** The message of whatever was thrown. A refused connection to a name with several addresses has only a code. */
export function messageOf(error: unknown): string {
  const { message, code } = Object(error)
  return String(message || code || error)
}
