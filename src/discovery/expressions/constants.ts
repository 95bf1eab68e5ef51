import {
  type Expression,
  inside,
  isSign,
  isWord,
  splitAtCommas,
  type Token,
  type TokenTree,
} from './token.ts'

const DECLARES = new Set(['const', 'let', 'var'])
const TESTS = new Set(['if', 'while', 'switch'])
const UNKNOWN: Expression = []

/** Tells what a name stands for in JavaScript. A parameter or a variable hides a constant of the same name. */
export class Constants {
  readonly #tree: TokenTree
  readonly #byLevel = new Map<Expression, Map<string, Expression>>()
  #isRead = false

  constructor(tree: TokenTree) {
    this.#tree = tree
  }

  /** The value of the constant, or the exported name of the import, that `name` means in this level of the tree. */
  lookUp(name: string, level: Expression): Expression {
    if (!this.#isRead) for (const tokens of this.#tree.levels) this.#read(tokens)
    this.#isRead = true
    for (let at: Expression | undefined = level; at; at = this.#tree.outer.get(at)) {
      const value = this.#byLevel.get(at)?.get(name)
      if (value) return value
    }
    return UNKNOWN
  }

  #read(tokens: Expression): void {
    let keyword = ''
    for (const [index, token] of tokens.entries()) {
      const before = tokens[index - 1]
      const follows = before?.type === 'word' ? before.value : ''
      if (DECLARES.has(follows)) keyword = follows
      const isDeclared = DECLARES.has(follows) || (isSign(before, ',') && isSign(tokens[index + 1], '='))
      const body = TESTS.has(follows) ? undefined : bodyAfter(tokens, index)
      if (body) {
        for (const { value } of wordsIn(token)) this.#bind(body, value, UNKNOWN)
      } else if (isDeclared && token.type === 'word') {
        this.#bind(tokens, token.value, keyword === 'const' ? valueAfter(tokens, index) : UNKNOWN)
      } else if (isDeclared || follows === 'import') {
        // `{ asset as a }` and `{ asset: a }`
        for (const part of splitAtCommas(token.children ?? [])) {
          for (const { value } of part.flatMap(wordsIn)) this.#bind(tokens, value, part.slice(0, 1))
        }
      }
    }
  }

  #bind(level: Expression, name: string, value: Expression): void {
    const names = this.#byLevel.get(level) ?? new Map<string, Expression>()
    this.#byLevel.set(level, names.set(name, names.has(name) ? UNKNOWN : value))
  }
}

/** The level in which the token at `index` holds as parameters. An arrow without braces shares the one it is in. */
function bodyAfter(tokens: Expression, index: number): Expression | undefined {
  const isList = inside(tokens[index], '(') !== undefined
  let at = index + 1
  const hasReturnType = isList && isSign(tokens[at], ':')
  while (hasReturnType && !/^[({=;]?$/.test(tokens[at]?.value ?? '')) at++
  if (isSign(tokens[at], '=') && isSign(tokens[at + 1], '>')) return inside(tokens[at + 2], '{') ?? tokens
  return isList ? inside(tokens[at], '{') : undefined
}

/** What is assigned to the name at `index`. Without a semicolon, it ends where a word follows a value. */
function valueAfter(tokens: Expression, index: number): Expression {
  const start = index + (isSign(tokens[index + 1], ':') ? 4 : 2)
  if (!isSign(tokens[start - 1], '=')) return UNKNOWN
  let end = start
  for (; end < tokens.length && !isSign(tokens[end], ';') && !isSign(tokens[end], ','); end++) {
    const before = tokens[end - 1]
    if (tokens[end]?.type === 'word' && before?.type !== 'sign' && !isWord(before, 'new')) break
  }
  return tokens.slice(start, end)
}

/** The names in a pattern such as `({ css, items: [first] })`. */
function wordsIn(pattern: Token): Token[] {
  const tokens = [pattern]
  for (const { children = [] } of tokens) for (const child of children) tokens.push(child)
  return tokens.filter(({ type }) => type === 'word')
}
