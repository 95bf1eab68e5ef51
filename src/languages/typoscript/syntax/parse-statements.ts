import { trim, trimStart } from '../../php/index.ts'
import { checkDepth } from '../limits.ts'
import type { Report } from '../problem.ts'
import type { Position } from '../tree.ts'
import { closingBracket, closingParenthesis } from './closing-bracket.ts'
import { parseIncludeTag } from './include-tag.ts'
import { firstInvisible, trimInvisibleStart, withPlainSpaces } from './invisible.ts'
import { splitPath } from './key-path.ts'
import { Lines } from './lines.ts'
import type { Condition, Operation, Statement } from './statement.ts'

const END_OF_KEY = /[ \t=<>{(]|(?!^):=|$/
const END_OF_SOURCE = /[ \t=<>{(#]|\/[/*]|$/
const OPERATOR = /^(?:=<|:=|[=<>{(])/
const COMMENT = /^(?:#|\/\/|\/\*)/
const IMPORT = /^@import[ \t]*(?:'([^']+)'|"([^"]+)")/
const LONGEST_QUOTE = 60

/** The statements of one file. A line that makes no sense is reported and skipped. */
export function parseStatements(text: string, file: string, report: Report): Statement[] {
  return new FileParser(text, file, report).parse()
}

class FileParser {
  readonly #lines: Lines
  readonly #report: Report
  readonly #statements: Statement[] = []
  readonly #blocks: { path: readonly string[]; position: Position }[] = []
  #target = this.#statements
  #condition: Condition<Statement> | undefined
  #position: Position
  #hasInvisible = false

  constructor(text: string, file: string, report: Report) {
    this.#lines = new Lines(text)
    this.#report = report
    this.#position = { file, line: 1 }
  }

  parse(): Statement[] {
    for (let line = this.#lines.next(); line !== undefined; line = this.#lines.next()) {
      this.#position = { file: this.#position.file, line: this.#lines.number }
      this.#readLine(trimStart(this.#withoutInvisible(line)))
    }
    this.#closeAllBlocks('the end of the file')
    return this.#statements
  }

  #withoutInvisible(line: string): string {
    const plain = withPlainSpaces(line)
    if (plain === line || this.#hasInvisible) return plain
    this.#hasInvisible = true
    this.#warn(
      `The invisible character ${firstInvisible(line)} is read as white space, but TYPO3 would misread the line. Remove it here and in the lines below.`,
    )
    return plain
  }

  #readLine(line: string): void {
    if (line.startsWith('/*')) this.#skipComment(line.slice(2))
    else if (line === '' || COMMENT.test(line)) return
    else if (line.startsWith('}')) this.#closeBlock(line.slice(1))
    else if (line.startsWith('[')) this.#readCondition(line)
    else if (line.startsWith('@import')) this.#readImport(line)
    else if (line.startsWith('<INCLUDE_TYPOSCRIPT')) this.#readIncludeTag(line)
    else this.#readChange(line)
  }

  #skipComment(rest: string): void {
    if (!this.#lines.skipComment(rest)) this.#warn('This comment hides the rest of the file. End it with */.')
  }

  #closeBlock(rest: string): void {
    if (this.#blocks.pop() === undefined) this.#warn('This } closes no block. Remove it.')
    this.#dropRest(rest)
  }

  #closeAllBlocks(cause: string): void {
    for (const { position } of this.#blocks.splice(0)) {
      this.#report(`This block is still open at ${cause}. Close it with } on a line of its own.`, position)
    }
  }

  #readCondition(line: string): void {
    const end = closingBracket(line)
    if (end === undefined) {
      this.#warn('This condition is skipped, so the lines below always apply. End it with ].')
      return
    }
    const expression = trim(line.slice(1, end))
    const keyword = trimInvisibleStart(expression).trimEnd().toUpperCase()
    this.#closeAllBlocks(`the condition in line ${this.#position.line}`)
    this.#dropRest(line.slice(end + 1))
    if (keyword === 'ELSE') this.#startElse()
    else if (keyword === 'END' || keyword === 'GLOBAL') this.#endCondition()
    else this.#startCondition(expression)
  }

  #startCondition(expression: string): void {
    this.#condition = { type: 'condition', expression, whenTrue: [], whenFalse: [], position: this.#position }
    this.#statements.push(this.#condition)
    this.#target = this.#condition.whenTrue
  }

  #startElse(): void {
    if (this.#target === this.#condition?.whenTrue) this.#target = this.#condition.whenFalse
    else this.#warn('This [ELSE] follows no condition. Remove it.')
  }

  #endCondition(): void {
    this.#condition = undefined
    this.#target = this.#statements
  }

  #readImport(line: string): void {
    const [whole = '', single, double] = IMPORT.exec(line) ?? []
    const target = single ?? double
    if (target === undefined) {
      this.#warn("This import is skipped. Put its path in quotes: @import 'path'.")
      return
    }
    this.#closeAllBlocks(`the import in line ${this.#position.line}`)
    this.#dropRest(line.slice(whole.length))
    this.#target.push({ type: 'import', target, position: this.#position })
  }

  #readIncludeTag(line: string): void {
    const statement = parseIncludeTag(line, this.#position)
    if (statement === undefined) {
      this.#warn("<INCLUDE_TYPOSCRIPT> is skipped, since it names no file. Use @import 'path'.")
      return
    }
    this.#closeAllBlocks(`the import in line ${this.#position.line}`)
    this.#target.push(statement)
  }

  #readChange(line: string): void {
    const end = line.search(END_OF_KEY)
    const keys = splitPath(line.slice(0, end))
    const rest = trimStart(line.slice(end))
    const [operator] = OPERATOR.exec(rest) ?? []
    if (keys.length === 0 || operator === undefined) {
      this.#warn(`${quote(line)} is skipped. Write a key without spaces, then one of = =< < > := { (.`)
      return
    }
    const position = this.#position
    const path = this.#insideBlock(keys)
    checkDepth(path.length, position)
    const operation = this.#readOperation(operator, rest.slice(operator.length))
    if (operation) this.#target.push({ ...operation, path, position })
    if (operation?.type === 'open') this.#blocks.push({ path, position })
  }

  #readOperation(operator: string, rest: string): Operation | undefined {
    if (operator === '=') return this.#readValue(rest)
    if (operator === '(') return this.#readMultilineValue(rest)
    if (operator === ':=') return this.#readModifier(trimInvisibleStart(trimStart(rest)))
    if (operator === '<' || operator === '=<') return this.#readSource(operator, trimStart(rest))
    this.#dropRest(rest)
    return { type: operator === '{' ? 'open' : 'unset' }
  }

  #readValue(rest: string): Operation {
    const invisible = rest.length > 1 && firstInvisible(rest.charAt(0))
    if (invisible) {
      this.#warn(
        `The value starts with the invisible character ${invisible}. Remove it, or put a space before it if it is meant.`,
      )
    }
    return { type: 'assign', value: trim(rest) }
  }

  #readMultilineValue(rest: string): Operation | undefined {
    const value = this.#lines.readMultilineValue(rest, this.#hasInvisible ? trimInvisibleStart : trimStart)
    if (value === undefined)
      this.#warn('This value hides the rest of the file. End it with ) on a line of its own.')
    return value ? { type: 'assign', value } : undefined
  }

  #readModifier(text: string): Operation | undefined {
    const [name = ''] = /^\w+(?=\()/.exec(text) ?? []
    const call = text.slice(name.length)
    const end = name === '' ? undefined : closingParenthesis(call)
    if (end === undefined) {
      this.#warn(`${quote(text)} is skipped. After := write a call such as addToList(3).`)
      return undefined
    }
    this.#dropRest(call.slice(end + 1))
    return { type: 'modify', name, argument: call.slice(1, end) }
  }

  #readSource(operator: '<' | '=<', text: string): Operation | undefined {
    const target = text.slice(0, text.search(END_OF_SOURCE))
    const keys = splitPath(target)
    if (keys.length === 0) {
      this.#warn(`This line is skipped. After ${operator} write a path such as lib.menu, without constants.`)
      return undefined
    }
    this.#dropRest(text.slice(target.length))
    if (operator === '=<') return { type: 'reference', target }
    return { type: 'copy', source: target.startsWith('.') ? this.#insideBlock(keys) : keys }
  }

  #insideBlock(keys: readonly string[]): string[] {
    return [...(this.#blocks.at(-1)?.path ?? []), ...keys]
  }

  #dropRest(rest: string): void {
    const text = trim(rest)
    if (trimInvisibleStart(text) !== '' && !COMMENT.test(trimInvisibleStart(text)))
      this.#warn(`${quote(text)} is ignored. Move it to a line of its own.`)
  }

  #warn(message: string): void {
    this.#report(message, this.#position)
  }
}

function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text.trimEnd())
}
