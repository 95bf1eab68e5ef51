interface CsvOptions {
  readonly delimiter: string
  /** Empty when cells are never quoted. */
  readonly quote: string
  readonly warn: (message: string) => void
}

// Excel's way of naming the delimiter.
const DECLARED_DELIMITER = /^sep=(.)\n/i

/** The rows of CSV text whose lines end in LF. Like a spreadsheet, it makes the best of stray quotes. */
export async function readCsv(text: string, options: CsvOptions): Promise<string[][]> {
  const { CsvError, parse } = await import('csv-parse/sync')
  const [declaration = '', delimiter = options.delimiter] = DECLARED_DELIMITER.exec(text) ?? []
  const body = text.slice(declaration.length)
  warnOfOtherDelimiter(body, delimiter, options.warn)
  const read = (csv: string, quote: string | null): string[][] =>
    parse(csv, {
      delimiter,
      quote,
      escape: quote,
      record_delimiter: '\n',
      relax_quotes: true,
      relax_column_count: true,
    })

  const { quote } = options
  if (quote === '' || quote === delimiter) return read(body, null)
  try {
    return read(withoutSpaceBeforeQuotes(body, delimiter, quote), quote)
  } catch (error) {
    if (!(error instanceof CsvError)) throw error
    options.warn(`a CSV cell opens with ${quote} and is never closed, so quotes are read as text. Close it.`)
    return read(body, null)
  }
}

/** Spreadsheets save with semicolons in much of Europe, and copy with tabs. A guess could spoil a one-column table. */
function warnOfOtherDelimiter(text: string, delimiter: string, warn: CsvOptions['warn']): void {
  const lines = text.split('\n', 2)
  if (lines[0]?.includes(delimiter)) return
  const other = [';', '\t', ','].find((sign) => lines.every((line) => line.includes(sign)))
  if (other)
    warn(`the CSV cells seem to be separated by ${JSON.stringify(other)}. Set fieldDelimiter if they are.`)
}

/** People type `a, "b, c"`. The parser's own trimming would also change cells without quotes. */
function withoutSpaceBeforeQuotes(text: string, delimiter: string, quote: string): string {
  if (delimiter.includes(' ') || !text.includes(` ${quote}`)) return text
  const [between, mark] = [delimiter, quote].map((sign) => sign.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'))
  const quotedCell = new RegExp(`(?<=^|\\n|${between}) *((?:${mark}[^]*?${mark})+)`, 'g')
  return text.replace(quotedCell, '$1')
}
