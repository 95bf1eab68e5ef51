import { trimCss } from './compact-text.ts'
import { COMMENT, ESCAPE, maskBrackets, NAME_CHARACTER, SPACE } from './css-tokens.ts'
import {
  AT_RULES,
  type CssNode,
  type Declaration,
  type Flaw,
  FREE_FORM_PROPERTY,
  GROUP_RULES,
} from './css-tree.ts'
import { type Block, type Mark, matchBrackets } from './match-brackets.ts'
import { isNoSelector, noSelector } from './selectors.ts'

/** What a block holds. A style rule holds declarations and rules; `@font-face` and its like only declarations. */
type Content = 'stylesheet' | 'rules' | 'keyframes' | 'style' | 'descriptors' | 'unknown'

/** One rule or declaration: the text up to its block or semicolon. */
interface Statement {
  readonly start: number
  readonly head: string
  readonly block: Block | undefined
  readonly invalid: Mark | undefined
}

/** Deeper text is passed on as written, since the steps that follow are recursive. */
const MAX_DEPTH = 200
const NAME = String.raw`(?:${NAME_CHARACTER}|(?!\\\n)${ESCAPE})+`
const GAP = new RegExp(`${SPACE}+|${COMMENT}|<!--|-->`, 'y')
const CLOSED_COMMENT = String.raw`/\*[^*]*\*+(?:[^*/][^*]*\*+)*/`
// The lookahead takes the name in one piece. An escape could otherwise be split in many ways.
const PROPERTY = new RegExp(`(?=(${NAME}))\\1(?:${SPACE}|${CLOSED_COMMENT})*:`, 'iy')
const AT_KEYWORD = new RegExp(`@(?!-?\\d|-(?!${NAME}))(${NAME})`, 'iy')
const IMPORTANT = /(?<!\\)![ \t\n]*important$/i
const LICENCE = /^\/\*!|@license|@preserve/
const EXPLORER_HACK = /^[*+#$/][a-z_-]+\s*:/i
const SUBSTITUTION = /(?:var|env|attr|if|--[\w-]+)\(/i

/** Reads a stylesheet by the rules of CSS Syntax 3, and leaves out only what those have every browser skip. */
export function parseCss(source: string): { nodes: CssNode[]; flaws: Flaw[] } {
  const { text, root, depth, flaws } = matchBrackets(source)
  if (depth > MAX_DEPTH) return { nodes: [{ type: 'verbatim', start: 0, text }], flaws }
  return { nodes: new BlockParser(text, root, 'stylesheet', flaws).parse(), flaws }
}

class BlockParser {
  readonly #text: string
  readonly #block: Block
  readonly #content: Content
  readonly #flaws: Flaw[]
  readonly #nodes: CssNode[] = []
  #position: number
  #nextMark = 0

  constructor(text: string, block: Block, content: Content, flaws: Flaw[]) {
    this.#text = text
    this.#block = block
    this.#content = content
    this.#flaws = flaws
    this.#position = block.start + 1
  }

  parse(): CssNode[] {
    const takesDeclarations = this.#content === 'style' || this.#content === 'descriptors'
    while (this.#skipGap()) {
      const keyword = this.#match(AT_KEYWORD)
      const property = takesDeclarations ? this.#match(PROPERTY) : null
      const isCustom = property?.[0].startsWith('--') === true
      const statement = this.#read({ semicolon: takesDeclarations || keyword !== null, block: !isCustom })
      if (keyword) this.#addAtRule(statement, keyword[0])
      else if (statement.invalid && (statement.block || property)) this.#flaws.push(flawOf(statement.invalid))
      else if (statement.block) this.#addRule(statement, statement.block)
      else if (property) this.#addDeclaration(statement, property)
      else if (statement.head !== '') this.#skipStray(statement, takesDeclarations)
    }
    return this.#nodes
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#position
    return pattern.exec(this.#text)
  }

  /** False at the end of the block. */
  #skipGap(): boolean {
    const isTop = this.#content === 'stylesheet'
    for (let gap = this.#match(GAP); gap && (isTop || !/^[<-]/.test(gap[0])); gap = this.#match(GAP)) {
      if (isTop && LICENCE.test(gap[0]))
        this.#nodes.push({ type: 'verbatim', start: gap.index, text: gap[0] })
      this.#position += gap[0].length
    }
    return this.#position < this.#block.end
  }

  #read(endsAt: { semicolon: boolean; block: boolean }): Statement {
    const start = this.#position
    const { marks } = this.#block
    let invalid: Mark | undefined
    let mark = marks[this.#nextMark++]
    for (; mark; mark = marks[this.#nextMark++]) {
      if (mark.type === '{' ? endsAt.block : mark.type === ';' && endsAt.semicolon) break
      invalid ??= mark.type === '{' ? firstInvalidIn(mark) : mark
    }
    const end = mark?.start ?? this.#block.end
    const block = mark?.type === '{' ? mark : undefined
    this.#position = (block?.end ?? end) + 1
    return { start, head: this.#text.slice(start, end), block, invalid }
  }

  #addDeclaration({ start, head }: Statement, [{ length }, name = '']: RegExpExecArray): void {
    const whole = trimCss(head.slice(length))
    const important = whole.includes('!') ? IMPORTANT.exec(whole) : null
    const value = important ? trimCss(whole.slice(0, important.index)) : whole
    const declaration: Declaration = { type: 'declaration', start, name, value, isImportant: !!important }
    if (!lacksSemicolon(declaration)) {
      this.#nodes.push(declaration)
      return
    }
    this.#flaws.push({ message: `A semicolon is missing after "${name}"`, start, isSyntaxError: false })
    // With var() in it, a browser takes the declaration, and resets the property when the value turns out invalid.
    const isTaken = SUBSTITUTION.test(value) && !maskBrackets(value).includes('!')
    if (isTaken) this.#nodes.push({ ...declaration, value: 'unset' })
  }

  #addRule({ start, head }: Statement, block: Block): void {
    if (isNoSelector(head)) {
      this.#flaws.push(noSelector(head, start))
      return
    }
    const type = this.#content === 'keyframes' ? 'keyframe' : 'rule'
    const children = this.#childrenOf(block, type === 'rule' ? 'style' : 'descriptors')
    this.#nodes.push({ type, start, selector: trimCss(head), children })
  }

  #addAtRule({ start, head, block, invalid }: Statement, keyword: string): void {
    // The rule stays: one broken query in a list does not spoil the others.
    if (invalid) this.#flaws.push(flawOf(invalid))
    const name = keyword.slice(1).toLowerCase()
    const children = block && this.#childrenOf(block, this.#contentOf(name))
    this.#nodes.push({ type: 'at-rule', start, name, prelude: trimCss(head.slice(keyword.length)), children })
  }

  #contentOf(name: string): Content {
    if (GROUP_RULES.has(name)) return this.#content === 'stylesheet' ? 'rules' : this.#content
    if (name === 'scope') return 'style'
    if (/^(?:-\w+-)?keyframes$/.test(name)) return 'keyframes'
    return AT_RULES.has(name) ? 'descriptors' : 'unknown'
  }

  #childrenOf(block: Block, content: Content): CssNode[] {
    // Such an at-rule has a grammar of its own.
    const isOpaque =
      content === 'unknown' || (content === 'descriptors' && block.marks.some(({ type }) => type === '{'))
    if (!isOpaque) return new BlockParser(this.#text, block, content, this.#flaws).parse()
    return [
      { type: 'verbatim', start: block.start, text: trimCss(this.#text.slice(block.start + 1, block.end)) },
    ]
  }

  #skipStray({ start, head, invalid }: Statement, isDeclaration: boolean): void {
    if (isDeclaration && EXPLORER_HACK.test(head)) return
    // Nothing follows that a semicolon too many could spoil.
    const isSyntaxError = !/^[;\s]*$/.test(head)
    const message = isDeclaration
      ? 'Expected a property, a colon and a value'
      : 'Expected "{" after the selector'
    this.#flaws.push({ ...(invalid ? flawOf(invalid) : { message, start }), isSyntaxError })
  }
}

function flawOf(mark: Mark): Flaw {
  const message = mark.type === 'invalid' ? mark.message : 'Unexpected ";"'
  return { message, start: mark.start, isSyntaxError: true }
}

function firstInvalidIn({ marks }: Block): Mark | undefined {
  for (const mark of marks) {
    const found = mark.type === '{' ? firstInvalidIn(mark) : mark.type === 'invalid' ? mark : undefined
    if (found) return found
  }
  return undefined
}

/** No property takes a colon outside brackets, but for the filters of Internet Explorer. */
function lacksSemicolon({ name, value }: Declaration): boolean {
  if (!value.includes(':') || FREE_FORM_PROPERTY.test(name) || /^progid:/i.test(value)) return false
  return maskBrackets(value).includes(':')
}
