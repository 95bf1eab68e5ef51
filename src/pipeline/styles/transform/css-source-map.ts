import type { PrintedCss } from './print-css.ts'

/** Both count from 0. */
export interface Position {
  readonly line: number
  readonly column: number
}

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'

/** Gives the line and column of any index in the text. */
export function positionsIn(text: string): (index: number) => Position {
  const starts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)]
  return (index) => {
    let [line, after] = [0, starts.length]
    while (after - line > 1) {
      const middle = (line + after) >> 1
      if ((starts[middle] ?? 0) <= index) line = middle
      else after = middle
    }
    return { line, column: index - (starts[line] ?? 0) }
  }
}

/** Leads from a position in compiled CSS to one in a source, which it gives by its index in the map. */
export type Trace = (position: Position) => Position & { readonly source: number }

/** The `mappings` of a source map from the printed code to its one source, or on through `trace`. */
export function mappingsOf(
  { code, origins }: PrintedCss,
  source: string,
  trace: Trace = (position) => ({ ...position, source: 0 }),
): string {
  const [inCode, inSource] = [positionsIn(code), positionsIn(source)]
  let lastTo: Position = { line: 0, column: 0 }
  let lastFrom = { ...lastTo, source: 0 }
  let mappings = ''
  for (const origin of origins) {
    const [to, from] = [inCode(origin[0]), trace(inSource(origin[1]))]
    const lines = to.line - lastTo.line
    const column = lines > 0 ? to.column : to.column - lastTo.column
    mappings += lines > 0 || mappings === '' ? ';'.repeat(lines) : ','
    mappings += [
      column,
      from.source - lastFrom.source,
      from.line - lastFrom.line,
      from.column - lastFrom.column,
    ]
      .map(toVlq)
      .join('')
    lastTo = to
    lastFrom = from
  }
  return mappings
}

function toVlq(value: number): string {
  let rest = value < 0 ? (-value << 1) | 1 : value << 1
  let digits = ''
  for (; rest > 31; rest >>>= 5) digits += BASE64.charAt((rest & 31) | 32)
  return digits + BASE64.charAt(rest)
}
