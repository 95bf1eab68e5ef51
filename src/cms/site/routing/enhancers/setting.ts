import { ConfigurationError, messageOf } from '../../../../base/errors/index.ts'
import { isPlainObject, pcreToRegExp } from '../../../../languages/php/index.ts'

/** A value in `config.yaml` that knows where it stands, so that a wrong one can say so. */
export class Setting {
  readonly value: unknown
  readonly #name: string
  readonly #file: string

  constructor(value: unknown, name: string, file: string) {
    this.value = value
    this.#name = name
    this.#file = file
  }

  get isSet(): boolean {
    return this.value !== undefined && this.value !== null
  }

  at(key: string): Setting {
    const children = this.#children()
    const value = Object.hasOwn(children, key) ? children[key] : undefined
    return new Setting(value, `${this.#name}.${key}`, this.#file)
  }

  entries(): [string, Setting][] {
    return Object.keys(this.#children()).map((key) => [key, this.at(key)])
  }

  /** TYPO3's backend writes an empty list as `{  }`, and one with gaps as a map with numbers for keys. */
  list(): Setting[] {
    const isList =
      typeof this.value === 'object' && Object.keys(this.value ?? {}).every((key) => /^\d+$/.test(key))
    if (this.isSet && !isList) throw this.invalid('must be a list, such as [a, b]')
    return this.entries().map(([, item]) => item)
  }

  /** Without a `fallback`, the value is required. */
  text(fallback?: string): string {
    if (typeof this.value === 'string' || typeof this.value === 'number') return String(this.value)
    if (this.isSet) throw this.invalid('must be text or a number. Put it in quotes')
    if (fallback === undefined) throw this.invalid('is missing. Add it')
    return fallback
  }

  integer(): number {
    if (!/^\d+$/.test(this.text())) throw this.invalid(`must be a whole number, not "${this.text()}"`)
    return Number(this.value)
  }

  /** A regular expression without delimiters. */
  pattern(source = this.text()): RegExp {
    try {
      return new RegExp(pcreToRegExp(`#${source}#u`).source, 'u')
    } catch (error) {
      throw this.invalid(`is wrong. ${messageOf(error).replace(/\.$/, '')}`)
    }
  }

  describe(problem: string): string {
    return `${this.#name} in ${this.#file} ${problem}${problem.endsWith('?') ? '' : '.'}`
  }

  invalid(problem: string): Error {
    return new ConfigurationError(5900, this.describe(problem), { file: this.#file, name: this.#name })
  }

  #children(): Readonly<Record<string, unknown>> {
    if (!this.isSet) return {}
    if (isPlainObject(this.value) || Array.isArray(this.value)) return this.value as Record<string, unknown>
    throw this.invalid('must have keys below it, as in "name: value"')
  }
}
