import { UsageError } from '../../../base/errors/index.ts'
import { eager, type Work } from '../../../base/waiting/index.ts'
import { childrenOf, keysOf, positionOf, valueOf, whereIs } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { isOn } from '../properties.ts'
import { HeldValues } from './held-values.ts'
import { SqlComposer } from './sql-composer.ts'

const SQL_PROPERTIES = [
  'selectFields',
  'join',
  'leftjoin',
  'rightjoin',
  'where',
  'andWhere',
  'groupBy',
  'orderBy',
] as const
const PLAIN_PROPERTIES = [
  'uidInList',
  'pidInList',
  'recursive',
  'max',
  'begin',
  'languageField',
  'includeRecordsWithoutDefaultTranslation',
] as const

/** The properties of a `select`, after stdWrap and markers. */
export interface SelectProperties {
  readonly conf: Config
  /** SQL with tokens, for which `held` has the values. */
  readonly sql: Readonly<Record<(typeof SQL_PROPERTIES)[number], string>>
  /** Text that is read as numbers or switches, and never becomes SQL. */
  readonly plain: Readonly<Record<(typeof PLAIN_PROPERTIES)[number], string>>
  readonly held: HeldValues
}

export const readSelect = eager(function* (
  cObj: ContentObjectRenderer,
  conf: Config,
): Work<SelectProperties> {
  const held = new HeldValues()
  const markers = yield* readMarkers(cObj, childrenOf(conf, 'markers'), held)
  const withMarkers = (text: string): string =>
    text.replace(/###(.+?)###/g, (marker, name: string) => markers.get(name) ?? marker).trim()
  const composer = new SqlComposer(cObj, held)
  const sql = {} as Record<(typeof SQL_PROPERTIES)[number], string>
  for (const key of SQL_PROPERTIES) {
    const text = withMarkers(yield* composer.value(conf, key))
    sql[key] = held.reveal(text).trim() === '' ? '' : text
  }
  const plain = {} as Record<(typeof PLAIN_PROPERTIES)[number], string>
  for (const key of PLAIN_PROPERTIES)
    plain[key] = held.reveal(withMarkers(yield* cObj.eager.value(conf, key))).trim()
  return { conf, sql, plain, held }
})

/** The error for a property that cannot become part of a query. */
export function refusal({ conf }: SelectProperties, key: string, problem: string): UsageError {
  const position = positionOf(conf, key) ?? positionOf(conf)
  const place = whereIs(conf, key) || whereIs(conf)
  return new UsageError(6501, `select.${key}${place} ${problem}`, { property: key, ...position })
}

function* readMarkers(
  cObj: ContentObjectRenderer,
  conf: Config,
  held: HeldValues,
): Work<Map<string, string>> {
  const tokens = new Map<string, string>()
  for (const name of keysOf(conf)) {
    const marker = childrenOf(conf, name)
    const value = yield* cObj.eager.stdWrap(valueOf(marker, 'value') ?? valueOf(conf, name) ?? '', marker)
    const isList = isOn(marker, 'commaSeparatedList')
    tokens.set(name, held.hold(isList ? value.split(',').map(unquoted) : value))
  }
  return tokens
}

function unquoted(item: string): string {
  return item.trim().replace(/^(['"])(.*)\1$/s, '$2')
}
