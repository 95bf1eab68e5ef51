import { LRUCache } from 'lru-cache'
import { UsageError } from '../../../base/errors/index.ts'
import type { Dialect } from '../dialects/dialect.ts'
import { storableValue, type Value } from '../session/storable-value.ts'
import { quoteIdentifier } from './identifiers.ts'

/** What a placeholder stands for. A list belongs in `IN (…)`. */
export type ParameterValue = Value | readonly Value[]

/** Values by name, or by position from 0. */
export type ParameterValues = ReadonlyMap<string | number, ParameterValue>

// Each pattern matches these first, to step over them: strings, quoted names, comments and PostgreSQL's cast.
const INERT = /'[^']*'|"[^"]*"|`[^`]*`|--[^\n]*|\/\*[\s\S]*?\*\/|::/.source
const PLACEHOLDER = /\?|:[A-Za-z_]\w*/.source
const MARKED_NAMES = new RegExp(`${INERT}|\\{#([^}]*)\\}`, 'g')
const PLACEHOLDERS = new RegExp(
  `${INERT}|\\b(NOT\\s+)?IN\\s*\\(\\s*(${PLACEHOLDER})\\s*\\)|(${PLACEHOLDER})`,
  'gi',
)
const STRUCTURE = new RegExp(`${INERT}|[()'"\`;]|/\\*`, 'g')

const LONGEST_REMEMBERED = 5000

/** A placeholder, with the SQL before it. */
interface Place {
  readonly before: string
  readonly placeholder: string
  readonly operator: 'IN' | 'NOT IN' | undefined
}

interface Places {
  readonly places: readonly Place[]
  readonly end: string
}

const placesBySql = new LRUCache<string, Places>({ max: 300, memoMethod: (sql) => findPlaces(sql) })

/** Replaces each `{#name}` with the quoted name. */
function quoteMarkedNames(sql: string): string {
  if (!sql.includes('{#')) return sql
  return sql.replace(MARKED_NAMES, (match, name?: string) =>
    name === undefined ? match : quoteIdentifier(name),
  )
}

/** A piece of SQL that cannot reach beyond itself, and so cannot undo the restrictions that follow it. */
export function closedFragment(sql: string): string {
  let depth = 0
  let isClosed = true
  for (const token of sql.match(STRUCTURE) ?? []) {
    if (token === '(') depth++
    else if (token === ')') isClosed &&= --depth >= 0
    else if (token.length === 1 || token === '/*') isClosed = false
  }
  if (!isClosed || depth !== 0) {
    const message = `This SQL has a semicolon, or a bracket, quote or comment without its partner: ${sql}`
    throw new UsageError(9041, message, { sql })
  }
  return quoteMarkedNames(sql.includes('--') ? `${sql}\n` : sql)
}

/** Calls `replace` for each placeholder. `operator` is given for one that is all of an `IN (…)`. */
export function replacePlaceholders(
  sql: string,
  values: ParameterValues,
  replace: (value: ParameterValue, operator?: 'IN' | 'NOT IN') => string,
): string {
  const { places, end } = sql.length > LONGEST_REMEMBERED ? findPlaces(sql) : placesBySql.memo(sql)
  let position = 0
  let text = ''
  for (const { before, placeholder, operator } of places) {
    const value = values.get(placeholder === '?' ? position++ : placeholder.slice(1))
    if (value === undefined) {
      const which = placeholder === '?' ? `number ${position}` : placeholder
      const message = `The placeholder ${which} has no value. Give it one with setParameter(). In: ${sql}`
      throw new UsageError(9042, message, { placeholder, sql })
    }
    text += before + replace(value, operator)
  }
  return text + end
}

function findPlaces(sql: string): Places {
  const places: Place[] = []
  let copied = 0
  for (const { 0: match, 1: not, 2: inList, 3: alone, index } of sql.matchAll(PLACEHOLDERS)) {
    const placeholder = inList ?? alone
    if (placeholder === undefined) continue
    const operator = not === undefined ? 'IN' : 'NOT IN'
    places.push({ before: sql.slice(copied, index), placeholder, operator: inList ? operator : undefined })
    copied = index + match.length
  }
  return { places, end: sql.slice(copied) }
}

/** The statement as the driver takes it. */
export function bindParameters(sql: string, values: ParameterValues, dialect: Dialect): [string, unknown[]] {
  const bound: unknown[] = []
  const bind = (value: unknown): string => dialect.placeholder(bound.push(value))
  const text = replacePlaceholders(sql, values, (value, operator) => {
    if (operator === undefined) return Array.isArray(value) ? value.map(bind).join(', ') : bind(value)
    const list = (Array.isArray(value) ? value : [value]).map((item) =>
      storableValue(item, 'an item of a list'),
    )
    return dialect.inList(list, operator === 'NOT IN', bind)
  })
  return [text, bound]
}
