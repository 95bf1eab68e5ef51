/** The SQL with all between quotes or brackets blanked, so that a search finds only what is at the top level. */
export function topLevelOf(sql: string): string {
  let depth = 0
  return sql.replace(/'[^']*'|"[^"]*"|[()]|[^'"()]+/g, (part) => {
    if (part === '(') depth++
    if (part === ')') depth--
    return depth > 0 || /^['")]/.test(part) ? '_'.repeat(part.length) : part
  })
}

/** The items of a comma list. Commas between quotes or brackets stay. */
export function listItems(sql: string): string[] {
  return [...topLevelOf(sql).matchAll(/[^,]+/g)]
    .map(({ 0: item, index }) => sql.slice(index, index + item.length).trim())
    .filter(Boolean)
}

/** One join of a query. */
export interface Join {
  readonly type: string
  /** `table ON …`, `table alias ON …` or `table AS alias ON …`. */
  readonly sql: string
}

/** A `join` property may go on with further joins. */
export function splitJoins(type: string, sql: string): Join[] {
  const next = /\s(?:(LEFT|RIGHT|INNER)\s+(?:OUTER\s+)?)?JOIN\s/i.exec(topLevelOf(sql))
  if (next === null) return [{ type, sql: sql.trim() }]
  const rest = splitJoins(next[1]?.toUpperCase() ?? 'INNER', sql.slice(next.index + next[0].length))
  return [{ type, sql: sql.slice(0, next.index).trim() }, ...rest]
}
