const UNSAFE = /[^\w .,+\-\u00a0-\u{10ffff}]|[\u2028\u2029\p{Surrogate}]/gu

/**
 * Writes a value for use inside a JavaScript or JSON string, with any kind of quotes. The string keeps the
 * value and the value cannot end it. Numbers and booleans also work without quotes.
 *
 * @example
 * `const name = '${escapeJavaScriptValue(user.name)}'`
 */
export function escapeJavaScriptValue(value: unknown): string {
  return String(value ?? '').replace(UNSAFE, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  })
}
