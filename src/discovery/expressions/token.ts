/** A piece of an expression. What stands between brackets is one `group` token, whose value is the opening bracket. */
export interface Token {
  /** A `string` is a literal with its escapes decoded. `opaque` is any value that only running the code would give. */
  readonly type: 'word' | 'string' | 'sign' | 'group' | 'opaque'
  readonly value: string
  readonly offset: number
  readonly children?: Token[]
}

export type Expression = readonly Token[]

/** Nests tokens by their brackets, and keeps a flat list of the levels so that no reader has to recurse. */
export class TokenTree {
  readonly top: Token[] = []
  readonly levels: Token[][] = [this.top]
  /** The level that each stands in. */
  readonly outer = new Map<Expression, Token[]>()
  #current = this.top

  get last(): Token | undefined {
    return this.#current.at(-1)
  }

  add(type: Token['type'], value: string, offset: number): void {
    this.#current.push({ type, value, offset })
  }

  addSign(sign: string, offset: number): void {
    if (sign === '(' || sign === '[' || sign === '{') this.#open(sign, offset)
    else if (sign === ')' || sign === ']' || sign === '}')
      this.#current = this.outer.get(this.#current) ?? this.top
    else this.add('sign', sign, offset)
  }

  #open(bracket: string, offset: number): void {
    const children: Token[] = []
    this.#current.push({ type: 'group', value: bracket, offset, children })
    this.outer.set(children, this.#current)
    this.levels.push(children)
    this.#current = children
  }
}

export function isSign(token: Token | undefined, sign: string): boolean {
  return token?.type === 'sign' && token.value === sign
}

export function isWord(token: Token | undefined, word: string): boolean {
  return token?.type === 'word' && token.value === word
}

/** What stands in the brackets, if the token is a group of this kind. */
export function inside(token: Token | undefined, bracket: '(' | '{'): Expression | undefined {
  return token?.value === bracket ? token.children : undefined
}

export function splitAtCommas(tokens: Expression): Expression[] {
  const parts: Token[][] = [[]]
  for (const token of tokens) {
    if (isSign(token, ',')) parts.push([])
    else parts.at(-1)?.push(token)
  }
  return parts.filter((part) => part.length > 0)
}
