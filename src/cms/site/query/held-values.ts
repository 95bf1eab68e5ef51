/** A value, or the items of a marker with `commaSeparatedList`. */
export type HeldValue = string | readonly string[]

/** Stands in SQL text for a value. Its characters are of the private use area, so no SQL has them. */
export const TOKEN = /\uE000\d+\uE001/g

/** Keeps values out of SQL text while that is put together. The text gets a token in the place of each. */
export class HeldValues {
  readonly #values = new Map<string, HeldValue>()

  hold(value: HeldValue): string {
    const token = `\uE000${this.#values.size}\uE001`
    this.#values.set(token, value)
    return token
  }

  /** The value of a text that is one token and nothing else. */
  get(token: string): HeldValue | undefined {
    return this.#values.get(token)
  }

  /** The text with the values in it. It must never be used as SQL. */
  reveal(text: string): string {
    return text.replace(TOKEN, (token) => String(this.get(token) ?? ''))
  }
}

export function hasToken(text: string): boolean {
  return text.includes('\uE000')
}
