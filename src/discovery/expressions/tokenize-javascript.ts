import { Cursor } from './cursor.ts'
import { decodeJavaScriptString } from './strings.ts'
import { TokenTree } from './token.ts'

type Mode = 'code' | 'template' | 'jsx-tag' | 'jsx-text'

const COMMENT = String.raw`//.*|/\*[^]*?(?:\*/|$)`
const STRING = String.raw`"[^"\\\n]*(?:\\\r?[^][^"\\\n]*)*"?|'[^'\\\n]*(?:\\\r?[^][^'\\\n]*)*'?`
const WORD = String.raw`[\w$\u00aa-\u1fff\u3040-\ud7ff]+`
const CODE = new RegExp(
  String.raw`(${COMMENT})|(${STRING})|(${WORD})|\.\.\.|\?\.(?!\d)|\?\?|\+\+|--|<<|[=!]=+|\S`,
  'g',
)
const REST_OF_REGEXP = /(?:[^/[\\\n]+|\\.|\[(?:[^\]\\\n]+|\\.)*\]?)*\/?/y
const TEMPLATE_STOP = /\\[\s\S]|(`|\$\{)/g
const JSX_TAG_STOP = new RegExp(`${COMMENT}|"[^"]*"?|'[^']*'?|/?>|[{<]`, 'g')
const JSX_TEXT_STOP = /\{|<\/[^<>]*>|</g
// Not `<T,>(…)`, `<T extends U>(…)` or `<T>(…)`, which are type parameters. `<Hint>(text)</Hint>` is an element.
const JSX_NAME = /(?!(?:const\s+)?\w+(?:\s*[,=]|\s+extends\s)|([A-Z]\w*)>\((?![^<]*<\/\1>))[A-Za-z>]/y
const BEFORE_VALUE = new Set('return typeof case in of void yield await else do default throw'.split(' '))

/** Reads JavaScript or TypeScript far enough to tell code from comments, strings, regular expressions and JSX text. */
export function tokenizeJavaScript(code: string, { jsx = false } = {}): TokenTree {
  return new Tokenizer(code, jsx).run()
}

class Tokenizer {
  readonly #cursor: Cursor
  readonly #jsx: boolean
  readonly #tree = new TokenTree()
  readonly #modes: Mode[] = []

  constructor(code: string, jsx: boolean) {
    this.#cursor = new Cursor(code)
    this.#jsx = jsx
  }

  run(): TokenTree {
    while (!this.#cursor.isDone) {
      const mode = this.#modes.at(-1) ?? 'code'
      if (mode === 'code') this.#readCode()
      else if (mode === 'template') this.#readTemplate()
      else if (mode === 'jsx-tag') this.#readJsxTag()
      else this.#readJsxText()
    }
    return this.#tree
  }

  #readCode(): void {
    const match = this.#cursor.take(CODE)
    if (!match) return
    const { 0: text, 1: comment, 2: string, 3: word, index } = match
    if (string) this.#tree.add('string', decodeJavaScriptString(string), index)
    else if (word) this.#tree.add('word', word, index)
    else if (!comment) this.#readSign(text, index)
  }

  #readSign(sign: string, offset: number): void {
    if (sign === '`') {
      this.#modes.push('template')
    } else if (sign === '{') {
      this.#enterBraces()
    } else if (sign === '/' && this.#expectsValue()) {
      this.#cursor.take(REST_OF_REGEXP)
      this.#tree.add('opaque', '', offset)
    } else if (sign === '<' && this.#jsx && this.#expectsValue() && this.#cursor.take(JSX_NAME)) {
      this.#cursor.offset = offset + 1
      this.#tree.add('opaque', '', offset)
      this.#modes.push('jsx-tag')
    } else {
      if (sign === '}') this.#modes.pop()
      this.#tree.addSign(sign, offset)
    }
  }

  #readTemplate(): void {
    const { text, offset: start } = this.#cursor
    this.#cursor.readUntil(TEMPLATE_STOP)
    const literal = text.slice(start - 1, this.#cursor.offset)
    const isWhole = literal.startsWith('`') && literal.endsWith('`')
    if (isWhole) this.#tree.add('string', decodeJavaScriptString(literal), start)
    else this.#tree.add('opaque', '', start)
    if (literal.endsWith('`')) this.#modes.pop()
    else this.#enterBraces()
  }

  #readJsxTag(): void {
    const stop = this.#cursor.take(JSX_TAG_STOP)?.[0]
    if (stop === '{') this.#enterBraces()
    // The type arguments of a component end with a `>` of their own.
    if (stop === '<') this.#cursor.take(/>/g)
    if (stop === '>' || stop === '/>') this.#modes.pop()
    if (stop === '>') this.#modes.push('jsx-text')
  }

  #readJsxText(): void {
    const stop = this.#cursor.take(JSX_TEXT_STOP)?.[0]
    if (stop === '{') this.#enterBraces()
    else if (stop === '<') this.#modes.push('jsx-tag')
    else this.#modes.pop()
  }

  #enterBraces(): void {
    this.#modes.push('code')
    this.#tree.addSign('{', this.#cursor.offset - 1)
  }

  /** After a value, `/` and `<` are operators. Anywhere else they start a regular expression or an element. */
  #expectsValue(): boolean {
    const { last } = this.#tree
    if (last?.type === 'word') return BEFORE_VALUE.has(last.value)
    return last === undefined || (last.type === 'sign' && !['++', '--', '<'].includes(last.value))
  }
}
