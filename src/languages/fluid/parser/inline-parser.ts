import type { Excerpt } from './excerpt.ts'
import type { Parsed } from './parse-expression.ts'
import { type CallNode, literal, type NamedNodes, type SyntaxNode, type VariableNode } from './syntax-tree.ts'
import { MAX_NESTING } from './template-source.ts'

type Pair = NamedNodes<SyntaxNode>
/** Strings are parsed only once the whole is known to be Fluid, since errors in mere text must not be reported. */
type Deferred<Value> = () => Value

const SPACE = /\s*/y
const PATH_TEXT = /(?:[\w.]|-(?!>))+/y
const CALL = /([a-z\d.]+):([a-z\d.]+)\(/iy
const PIPE = /\s*(?:->|\|)\s*/y
const KEY = /[\w-]+/y
const ASSIGN = /\s*[:=]\s*/y
const WORD = /[\w.-]+/y
const COMMA = /,\s*/y
const KEYWORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
])

/** What the inline syntax needs from the parser of the whole template. */
export interface InlineHost {
  parseArgument(excerpt: Excerpt, depth: number): SyntaxNode[]
  /** Whether calls with this prefix are Fluid's. It throws for a prefix that nobody declared. */
  handles(prefix: string, offset: number): boolean
}

/** Reads one pair of braces. Whatever is malformed gives `undefined`, because Fluid prints it as text. */
export class InlineParser {
  /** How deep arguments and arrays were found to nest. Reading stops beyond the limit. */
  deepest = 0
  readonly #excerpt: Excerpt
  readonly #host: InlineHost
  readonly #start: number
  #index: number

  constructor(excerpt: Excerpt, start: number, host: InlineHost) {
    this.#excerpt = excerpt
    this.#host = host
    this.#start = start
    this.#index = start + 1
  }

  /** `{path}`, `{f:call()}` or `{path -> f:call() -> f:call()}`. */
  parseChain(depth: number): Parsed | undefined {
    this.#index = this.#start + 1
    const head = this.#excerpt.match(CALL, this.#index) ? [] : this.#path(depth)
    if (head === undefined) return undefined
    const isPiped = this.#take(PIPE) !== null
    this.#take(SPACE)
    const calls: { call: RegExpExecArray; pairs: Deferred<Pair[]> }[] = []
    if (this.#next() !== '}' && !isPiped && head.length > 0) return undefined
    while (this.#next() !== '}') {
      const call = (calls.length === 0 || this.#take(PIPE)) && this.#take(CALL)
      const pairs = call && this.#pairs(')', depth + 1)
      if (!call || !pairs) return undefined
      calls.push({ call, pairs })
    }
    const offsetOf = ({ index }: RegExpExecArray): number => this.#excerpt.offsetOf(index)
    if (!calls.every(({ call }) => this.#host.handles(call[1] ?? '', offsetOf(call)))) return undefined

    let node = head.length === 0 ? undefined : this.#variable(head, this.#start)
    for (const { call, pairs } of calls) node = inlineCall(call, pairs(), node, offsetOf(call))
    return { node: node ?? literal(''), end: this.#index + 1 }
  }

  /** `{key: value, …}`. */
  parseArray(depth: number): Parsed | undefined {
    this.#index = this.#start
    const array = this.#array(depth)
    return array && { node: array(), end: this.#index }
  }

  #path(depth: number): (string | VariableNode)[] | undefined {
    if (depth > MAX_NESTING) return undefined
    const parts: (string | VariableNode)[] = []
    for (;;) {
      const text = this.#take(PATH_TEXT)?.[0]
      if (text !== undefined) parts.push(text)
      if (this.#next() !== '{') return parts
      const start = this.#index++
      const inner = this.#path(depth + 1)
      if (inner === undefined || this.#next() !== '}') return undefined
      this.#index++
      parts.push({ type: 'variable', path: plainPath(inner) ?? inner, offset: this.#excerpt.offsetOf(start) })
    }
  }

  #variable(parts: (string | VariableNode)[], index: number): SyntaxNode {
    const path = plainPath(parts)
    const keyword = KEYWORDS.get(path?.toLowerCase() ?? '')
    if (keyword !== undefined) return literal(keyword)
    return { type: 'variable', path: path ?? parts, offset: this.#excerpt.offsetOf(index) }
  }

  #array(depth: number): Deferred<SyntaxNode> | undefined {
    const offset = this.#excerpt.offsetOf(this.#index++)
    const items = this.#pairs('}', depth + 1)
    return items && (() => ({ type: 'array', items: items(), offset }))
  }

  #pairs(closing: string, depth: number): Deferred<Pair[]> | undefined {
    this.deepest = Math.max(this.deepest, depth)
    if (depth > MAX_NESTING) return undefined
    const pairs: Deferred<Pair>[] = []
    while (this.#next() !== closing) {
      this.#take(SPACE)
      const offset = this.#excerpt.offsetOf(this.#index)
      const name = this.#take(KEY)?.[0] ?? this.#quoted()?.text
      if (name === undefined || !this.#take(ASSIGN)) return undefined
      const value = this.#value(depth)
      if (value === undefined) return undefined
      this.#take(SPACE)
      // Fluid drops a pair that no comma follows, or whose bare value is neither a name nor a plain number.
      const isEnded = this.#take(COMMA) !== null || this.#next() === closing
      if (isEnded && value !== 'dropped') pairs.push(() => ({ name, value: value(), offset }))
    }
    this.#index++
    return () => pairs.map((pair) => pair())
  }

  #value(depth: number): Deferred<SyntaxNode[]> | 'dropped' | undefined {
    if (this.#next() === '{') {
      const array = this.#array(depth)
      return array && (() => [array()])
    }
    const quoted = this.#quoted()
    if (quoted !== undefined) return () => this.#host.parseArgument(quoted, depth)
    const match = this.#take(WORD)
    if (match === null) return undefined
    const [word] = match
    if (/^\d+(?:\.\d+)?$/.test(word)) return () => [literal(Number(word))]
    return /^[\d_-]*[a-z]/i.test(word) ? () => [this.#variable([word], match.index)] : 'dropped'
  }

  #quoted(): Excerpt | undefined {
    const start = this.#index
    if (this.#next() !== '"' && this.#next() !== "'") return undefined
    const end = this.#excerpt.closingQuote(start)
    if (end === -1) return undefined
    this.#index = end + 1
    return this.#excerpt.unquote(start, end)
  }

  #next(): string | undefined {
    return this.#excerpt.text[this.#index]
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    const match = this.#excerpt.match(pattern, this.#index)
    this.#index += match?.[0].length ?? 0
    return match
  }
}

function plainPath([first, second]: (string | VariableNode)[]): string | undefined {
  return typeof first === 'string' && second === undefined ? first : undefined
}

function inlineCall(
  call: RegExpExecArray,
  pairs: Pair[],
  piped: SyntaxNode | undefined,
  offset: number,
): CallNode {
  const [, prefix = '', name = ''] = call
  return {
    type: 'call',
    prefix,
    name,
    isInline: true,
    arguments: pairs,
    children: piped ? [piped] : [],
    offset,
  }
}
