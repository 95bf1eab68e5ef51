import type { Column } from '../columns.ts'
import type { Ctrl } from '../define-table.ts'
import { storageOf } from '../storage.ts'
import { systemColumns } from '../system-columns.ts'
import type { Table } from '../table.ts'
import {
  type FoundColumn,
  type FoundColumns,
  isBinary,
  isOptional,
  plainDefault,
  varcharLength,
} from './catalogue.ts'
import { inferCtrl } from './infer-ctrl.ts'

/** What is known of one table beside its columns. */
export interface TableFacts {
  /** Whether the app's own definitions name the column. */
  isOwn(field: string): boolean
  /** The columns that rows of other tables show to hold files or categories. */
  readonly relations: ReadonlyMap<string, Column>
}

const LARGEST_INTEGER = 2 ** 31 - 1

/** A table as TYPO3 has made it: what the schema says of the columns that it has, and a guess at the others. */
export function fitTypo3Table(
  name: string,
  declared: Table | undefined,
  found: FoundColumns,
  facts: TableFacts,
): Table {
  const undeclared = new Map([...found].filter(([field]) => !declared?.columns.has(field)))
  const ctrl = ctrlOf(declared, found, undeclared)
  const columns = new Map<string, Column>()
  for (const [field, column] of declared?.columns ?? []) {
    const stored = found.get(field)
    if (stored) columns.set(field, fitColumn(column, stored, facts.isOwn(field)))
    else if (facts.isOwn(field)) columns.set(field, column)
  }
  const system = new Map(systemColumns(name, ctrl))
  const guessed = new Set<string>()
  for (const [field, stored] of undeclared) {
    const known = system.get(field) ?? (stored.kind === 'text' ? undefined : facts.relations.get(field))
    columns.set(field, known ? fitColumn(known, stored, false) : guessColumn(stored))
    if (!known) guessed.add(field)
  }
  const fieldsWhere = (test: (column: FoundColumn) => boolean): Set<string> =>
    new Set([...found.values()].filter(test).map((column) => column.name))
  const typo3 = {
    isDeclared: declared !== undefined,
    leftToDatabase: fieldsWhere((column) => guessed.has(column.name) && isOptional(column)),
    binary: fieldsWhere(isBinary),
  }
  return { name, ctrl, columns, indexes: declared?.indexes ?? [], typo3 }
}

/** A definition that leaves out `hidden` or `deleted` must not show what TYPO3 hides. */
function ctrlOf(declared: Table | undefined, found: FoundColumns, undeclared: FoundColumns): Ctrl {
  if (declared === undefined) {
    const hasRecords = found.has('uid') && found.has('pid')
    return hasRecords ? { ...inferCtrl(found), rootLevel: -1 } : { internal: true }
  }
  if (declared.ctrl.internal) return declared.ctrl
  const inferred = inferCtrl(undeclared)
  const enablecolumns = { ...inferred.enablecolumns, ...declared.ctrl.enablecolumns }
  return { ...inferred, ...declared.ctrl, enablecolumns }
}

/** DataHandler then refuses what the column cannot hold, and leaves it as empty as TYPO3 does. */
function fitColumn(column: Column, stored: FoundColumn, isOwn: boolean): Column {
  const { kind, length } = storageOf(column)
  if (kind === 'identity') return column
  const fitted: Record<string, unknown> = { ...column }
  fitted.nullable = stored.nullable && (!isOwn || column.nullable === true)
  if (column.default === undefined && (kind === 'text') === (stored.kind === 'text'))
    fitted.default = plainDefault(stored)
  const max = varcharLength(stored)
  if (length !== undefined && max !== undefined) fitted.max = isOwn ? Math.min(length, max) : max
  // Here a page's `l10n_state` says whether its translation follows.
  if (!isOwn && stored.table === 'pages' && column.type === 'datetime') delete fitted.l10n_mode
  // PostgreSQL has no unsigned integers, so TYPO3's times end in 2038 there.
  const isSigned = stored.kind === 'integer' && !/unsigned/i.test(stored.type)
  if (column.type === 'datetime' && isSigned)
    fitted.range = { ...column.range, upper: Math.min(column.range?.upper ?? Infinity, LARGEST_INTEGER) }
  return fitted as unknown as Column
}

function guessColumn(stored: FoundColumn): Column {
  const { kind, nullable } = stored
  // Some of TYPO3's tables of links have one, which the database counts.
  if (stored.name === 'uid' && kind !== 'text') return { type: 'identity' }
  if (stored.name === 'l10n_state') return { type: 'json', nullable }
  if (kind !== 'text') return { type: 'number', format: kind === 'double' ? 'decimal' : 'integer', nullable }
  const max = varcharLength(stored)
  return max === undefined ? { type: 'text', nullable } : { type: 'input', max, nullable }
}
