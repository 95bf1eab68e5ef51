import { type Column, type QueryBuilder, storageOf } from '../../database/index.ts'
import { type HeldValue, type HeldValues, hasToken, TOKEN } from './held-values.ts'

/** Strings, quoted names, tokens and words. */
const PART = new RegExp(`'(?:[^']|'')*'|"[^"]*"|\`\\w+\`|\\{#[^}]*\\}|${TOKEN.source}|\\w+`, 'g')
const AFTER_COLUMN = /(\w+)[}"`]?\s*(=|<>|!=|<=?|>=?|\s(?:NOT\s+)?IN\s*\(|\s(?:NOT\s+)?LIKE)\s*$/i
const INTEGER = /^\s*-?\d{1,15}\s*$/
const DECIMAL = /^\s*-?\d{1,15}(?:\.\d+)?\s*$/
const INTEGER_RANGE = 2 ** 31

/** What SQL text is bound for. */
export interface Binding {
  readonly query: QueryBuilder
  readonly held: HeldValues
  /** The columns of the query's tables. */
  readonly columns: ReadonlyMap<string, Column>
}

/**
 * Turns tokens into placeholders. A string with a token in it, such as `'%token%'`, is bound as a whole. Names with
 * capitals get the quotes without which PostgreSQL would not find them.
 */
export function bindValues(sql: string, { query, held, columns }: Binding): string {
  return sql.replace(PART, (part, index: number) => {
    if (!hasToken(part)) {
      if (part.startsWith('`')) return `{#${part.slice(1, -1)}}`
      return /[A-Z]/.test(part) && columns.has(part) ? `{#${part}}` : part
    }
    const [, name = '', operator = ''] = AFTER_COLUMN.exec(sql.slice(0, index)) ?? []
    const bare = held.get(part)
    const value = bare ?? contentOf(part, held)
    const items = typeof value !== 'string' ? value : bare && operator.endsWith('(') ? listOf(value) : [value]
    const column = /LIKE/i.test(operator) ? undefined : columns.get(name)
    const isText = bare === undefined || /LIKE/i.test(operator)
    return items.map((item) => query.createNamedParameter(typed(item, column, isText))).join(', ')
  })
}

function contentOf(quoted: string, held: HeldValues): HeldValue {
  return held.reveal(quoted.slice(1, -1).replaceAll("''", "'"))
}

function listOf(value: string): string[] {
  return value.split(',').map((item) => item.trim())
}

/** A value that its column could not hold becomes NULL, which matches nothing. The databases would each differ. */
function typed(value: string, column: Column | undefined, isText: boolean): string | number | null {
  if (value.includes('\0')) return null
  const kind = column && storageOf(column).kind
  if (kind === undefined)
    return !isText && String(Number(value)) === value && DECIMAL.test(value) ? Number(value) : value
  if (kind === 'text') return value
  if (!(kind === 'double' ? DECIMAL : INTEGER).test(value)) return null
  return kind === 'double' || kind === 'bigint' || Math.abs(Number(value)) < INTEGER_RANGE
    ? Number(value)
    : null
}
