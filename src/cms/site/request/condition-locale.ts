/** A locale in a condition. It compares as its name, such as `de-DE`, which a plain object would not. */
export class ConditionLocale {
  readonly #locale: Intl.Locale

  constructor(name: string) {
    this.#locale = new Intl.Locale(name)
  }

  getName(): string {
    return this.#locale.baseName
  }

  getLanguageCode(): string {
    return this.#locale.language
  }

  getCountryCode(): string | null {
    return this.#locale.region ?? null
  }

  getLanguageScriptCode(): string | null {
    return this.#locale.script ?? null
  }

  toString(): string {
    return this.getName()
  }
}
