import { type ErrorDetails, LimitError, PagewrightError } from '../../../base/errors/index.ts'

/** How deep tags, inline calls, arrays and parentheses can stand inside each other. */
export const MAX_NESTING = 100

const EXCERPT_REACH = 60
const PLACED = new WeakSet<object>()

type ErrorClass = new (code: number, message: string, details: ErrorDetails, options?: ErrorOptions) => Error

/** A place in a template. Lines and columns start at 1. */
export interface SourcePosition {
  readonly line: number
  readonly column: number
  /** The line, and below it a mark at the column. */
  readonly excerpt: string
}

/** The text of a template, and the file that it came from. */
export class TemplateSource {
  readonly text: string
  readonly file: string | undefined

  constructor(text: string, file?: string) {
    this.text = text.startsWith('\ufeff') ? text.slice(1) : text
    this.file = file
  }

  positionOf(offset: number): SourcePosition {
    const lines = this.text.slice(0, offset).split(/\r\n?|\n/)
    const before = lines.at(-1) ?? ''
    const [after = ''] = this.text.slice(offset, offset + EXCERPT_REACH).split(/[\r\n]/)
    const shown = before.slice(-EXCERPT_REACH).trimStart().replaceAll('\t', ' ')
    const excerpt = `  ${shown}${after}\n  ${' '.repeat(shown.length)}^`
    return { line: lines.length, column: before.length + 1, excerpt }
  }

  /** One of our errors again, with this place in its message and details. The innermost place stays. */
  place(error: unknown, offset: number): unknown {
    if (!(error instanceof PagewrightError) || PLACED.has(error)) return error
    const position = this.positionOf(offset)
    const where = `${this.file ?? 'template string'}:${position.line}:${position.column}`
    const message = `${error.message}\nIn ${where}\n${position.excerpt}`
    const hasOwnPlace = error.details.file !== undefined
    const details = hasOwnPlace ? error.details : { ...error.details, file: this.file, ...position }
    const options = error.cause === undefined ? undefined : { cause: error.cause }
    const placed = new (error.constructor as ErrorClass)(error.code, message, details, options)
    PLACED.add(placed)
    return placed
  }

  /** Runs `work`, and reports its errors at `offset`. */
  at<Result>(offset: number, work: () => Result): Result {
    try {
      return work()
    } catch (error) {
      throw this.place(error, offset)
    }
  }

  checkNesting(depth: number, offset: number): void {
    if (depth <= MAX_NESTING) return
    const message = `The template is nested more than ${MAX_NESTING} deep. Move a part of it to a partial.`
    throw this.place(new LimitError(7010, message, { limit: MAX_NESTING }), offset)
  }
}
