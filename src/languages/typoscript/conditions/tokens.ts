import { ConditionError } from './condition-error.ts'

export interface Token {
  readonly type: 'number' | 'string' | 'symbol' | 'name'
  readonly text: string
}

const MAX_TOKENS = 5000
const SPACE = /(?:[\s\p{Cf}]|\/\*.*?\*\/)*/suy
const CURLY_QUOTE = /[«»‘-‟‹›´]/
const PATTERNS: readonly (readonly [Token['type'], RegExp])[] = [
  ['number', /(?:\d+(?:_\d+)*(?:\.(?!\.)(?:\d+(?:_\d+)*)?)?|\.\d+)(?:e[+-]?\d+)?/iy],
  ['string', /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/sy],
  ['symbol', /(?<!\.)(?:not\s+in|starts\s+with|ends\s+with|contains|matches|not|and|xor|or|in)(?!\w)/y],
  ['symbol', /[=!]==?|[<>]=|<<|>>|&&|\|\||\*\*|\.\.|\?\?|\?\.(?!\d)|[-+*/%~!<>&|^?:.,()[\]{}]/y],
  ['name', /(?:(?![\s\p{Cf}«»‘-‟‹›´])[\w\u0080-\u{10ffff}])+/uy],
]
const ESCAPE = /\\(?:x([\da-fA-F]{1,2})|([0-7]{1,3})|(.))/gs
const CONTROLS: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
}

/** The tokens of an expression, read from first to last. */
export class Tokens {
  readonly #tokens: Token[] = []
  #index = 0

  constructor(text: string) {
    let offset = matchAt(SPACE, text, 0).length
    while (offset < text.length) {
      const token = tokenAt(text, offset)
      offset += token.text.length
      offset += matchAt(SPACE, text, offset).length
      if (this.#tokens.push(token) > MAX_TOKENS) {
        throw new ConditionError(1520, `It has more than ${MAX_TOKENS} parts. Split it up.`, {})
      }
    }
  }

  get isAtEnd(): boolean {
    return this.#index >= this.#tokens.length
  }

  /** The next token if it is an operator or punctuation, else `''`. */
  get symbol(): string {
    const token = this.#tokens[this.#index]
    return token?.type === 'symbol' ? token.text.replace(/\s+/, ' ') : ''
  }

  /** Takes the next token if it has this type. */
  take(type: Token['type']): string | undefined {
    return this.#tokens[this.#index]?.type === type ? this.#tokens[this.#index++]?.text : undefined
  }

  /** Takes the next token if it is this symbol. */
  skip(symbol: string): boolean {
    return this.symbol === symbol && this.take('symbol') !== undefined
  }

  expect(symbol: string): void {
    if (!this.skip(symbol)) this.fail(`"${symbol}"`)
  }

  fail(expected: string): never {
    const found = this.#tokens[this.#index]?.text ?? 'the end'
    throw new ConditionError(1521, `Expected ${expected}, but found ${found}.`, {})
  }
}

/** The text of a string token. As in PHP, a backslash before an ordinary character vanishes. */
export function unquote(literal: string): string {
  return literal.slice(1, -1).replace(ESCAPE, (_, hex?: string, octal?: string, character = '') => {
    if (hex) return String.fromCharCode(Number.parseInt(hex, 16))
    if (octal) return String.fromCharCode(Number.parseInt(octal, 8))
    return CONTROLS[character] ?? character
  })
}

function tokenAt(text: string, offset: number): Token {
  for (const [type, pattern] of PATTERNS) {
    const found = matchAt(pattern, text, offset)
    if (found !== '') return { type, text: found }
  }
  const advice = adviceFor(text.charAt(offset))
  throw new ConditionError(1522, `Unexpected ${text[offset]} at character ${offset + 1}. ${advice}`, {})
}

function adviceFor(character: string): string {
  if (CURLY_QUOTE.test(character)) return `Write straight quotes: " or '.`
  return character === '$' ? 'Define the constant.' : 'Check quotes and operators.'
}

function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset
  return pattern.exec(text)?.[0] ?? ''
}
