import type { Mapper } from './aspect.ts'

/** One of these before a variable goes when the variable is left out, and one behind it ends its value. */
const SEPARATOR = /[/,;.:\-_~+*=@|]/
/** The time to match several variables grows faster than the path. */
const MOST_CHARACTERS = 1000

/** A placeholder in a `routePath`. */
export interface Variable {
  /** The full name of its query parameter. */
  readonly argument: string
  readonly default: string | undefined
  readonly requirement: RegExp | undefined
  readonly mapper: Mapper | undefined
  /** The value of a word that the mapper does not know. With `null` there is no argument. */
  readonly fallback: string | null | undefined
}

interface Part {
  readonly before: string
  readonly separator: string
  readonly isOptional: boolean
}

/** A `routePath` such as `/item/{id}-{size}`. Variables at its end may be left out if they have a default. */
export class RoutePath {
  readonly variables: readonly Variable[]
  readonly #parts: readonly Part[]
  readonly #tail: string
  readonly #pattern: RegExp

  /** `texts` stand before, between and behind the variables. */
  constructor(texts: readonly string[], variables: readonly Variable[]) {
    this.variables = variables
    this.#tail = texts.at(-1) ?? ''
    const tail = this.#tail.replace(/\/$/, '')
    const parts: Part[] = []
    let source = quote(tail)
    let isAtEnd = tail === ''
    for (const [index, variable] of [...variables.entries()].reverse()) {
      const text = texts[index] ?? ''
      const separator = SEPARATOR.test(text.slice(-1)) ? text.slice(-1) : ''
      const before = text.slice(0, text.length - separator.length)
      const isOptional: boolean = isAtEnd && variable.default !== undefined
      const own = sourceOf(variable, texts[index + 1]?.charAt(0) ?? '', isAtEnd)
      parts.unshift({ before, separator, isOptional })
      const rest = `${quote(separator)}(?<variable${index}>${own})${source}`
      source = quote(before) + (isOptional ? `(?:${rest})?` : rest)
      isAtEnd = isOptional && before === ''
    }
    this.#parts = parts
    this.#pattern = new RegExp(`^${source}$`, 'u')
  }

  /** The word of each variable in a decoded path without a slash at its end. One that is left out has none. */
  match(path: string): (string | undefined)[] | undefined {
    const found = path.length <= MOST_CHARACTERS ? this.#pattern.exec(path) : null
    return found?.[0] === undefined
      ? undefined
      : this.#parts.map((_, index) => found.groups?.[`variable${index}`])
  }

  /** The decoded path for these words, or `undefined` if a request for it would not give them back. */
  fill(words: readonly string[]): string | undefined {
    const isLeftOut = (part: Part, index: number): boolean =>
      part.isOptional && words[index] === this.variables[index]?.default
    const count = this.#parts.findLastIndex((part, index) => !isLeftOut(part, index)) + 1
    const filled = this.#parts.map(({ before, separator }, index) =>
      index < count ? before + separator + words[index] : before,
    )
    const path = filled.join('') + this.#tail
    // Browsers would tidy these up, and two slashes at the start name a host.
    if (/\/\/|\/\.\.?(?:\/|$)|\0/.test(path)) return undefined
    const again = this.match(path.replace(/\/$/, ''))
    return again?.every((word, index) => index >= count || word === words[index]) ? path : undefined
  }
}

/** A mapper decides for itself, so it beats the requirement. */
function sourceOf({ mapper, fallback, requirement }: Variable, next: string, mayEnd: boolean): string {
  if (mapper?.words && fallback === undefined) return mapper.words.map(quote).join('|') || '(?!)'
  // An alias may have slashes, but must not swallow the optional variables behind it.
  if (mapper) return mayEnd ? '.+?' : '.+'
  return requirement?.source ?? `[^/${SEPARATOR.test(next) ? next : ''}]+`
}

function quote(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
}
