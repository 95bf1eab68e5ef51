import { UsageError } from '../../../base/errors/index.ts'

// PostgreSQL cuts longer names.
const NAME = /^[\p{L}\p{N}_$]{1,63}$/u

/** One name in quotes. */
export function quoteName(name: string): string {
  if (typeof name === 'string' && NAME.test(name)) return `"${name}"`
  const message =
    `${JSON.stringify(name)} is not the name of a table, field or alias: use up to 63 letters, digits and _. ` +
    'For SQL, use selectLiteral() or expr().raw().'
  throw new UsageError(9040, message, { name })
}

/** `field`, `table.field`, `*` or `table.*` in quotes. */
export function quoteIdentifier(identifier: string): string {
  if (identifier === '*') return identifier
  const dot = typeof identifier === 'string' ? identifier.indexOf('.') : -1
  if (dot < 0) return quoteName(identifier)
  const field = identifier.slice(dot + 1)
  return `${quoteName(identifier.slice(0, dot))}.${field === '*' ? field : quoteName(field)}`
}

/** An identifier that may be followed by `AS alias`. */
export function quoteSelected(selected: string): string {
  const [, identifier, alias] = /^\s*(\S+)\s+as\s+(\S+)\s*$/i.exec(selected) ?? []
  if (identifier === undefined || alias === undefined) return quoteIdentifier(selected)
  return `${quoteIdentifier(identifier)} AS ${quoteName(alias)}`
}
