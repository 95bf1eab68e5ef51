import { UsageError } from '../../../base/errors/index.ts'
import type { Parameters } from './parameters.ts'
import type { Source } from './select-sql.ts'

/**
 * TYPO3 reads the string in `eq('uid', ':uid')` as SQL. Here it is a value, as it may be a visitor's. Where the rest of
 * the query shows that SQL was meant, this throws, rather than let the query find nothing.
 */
export function checkPlainStrings(
  sql: string,
  { plainStrings, values }: Parameters,
  sources: readonly Source[],
): void {
  for (const [placeholder, text] of plainStrings) {
    const isInJoin = sources.some(({ join }) => join && mentions(join.on, placeholder))
    if (isInJoin && sources.some(({ alias }) => text.startsWith(`${alias}.`))) {
      const message = `A join compares with the text "${text}". Write quoteIdentifier('${text}') for the field, or createNamedParameter() for the text.`
      throw new UsageError(9094, message, { text })
    }
    const hasUnusedValue =
      text === '?'
        ? values.has(0) && !sql.includes('?')
        : text.startsWith(':') &&
          values.has(text.slice(1)) &&
          !/^:value\d+$/.test(text) &&
          !mentions(sql, text)
    if (hasUnusedValue) {
      const message = `"${text}" was given as a plain string, which is a value, so its parameter is never used. Write expr().raw('${text}'), or use createNamedParameter().`
      throw new UsageError(9095, message, { text })
    }
  }
}

function mentions(sql: string, placeholder: string): boolean {
  return new RegExp(`${placeholder}\\b`).test(sql)
}
