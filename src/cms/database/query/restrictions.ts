import { UsageError } from '../../../base/errors/index.ts'
import type { Table } from '../schema/index.ts'
import type { ExpressionBuilder } from './expression-builder.ts'
import { quoteIdentifier } from './identifiers.ts'
import { type Condition, Sql } from './parameters.ts'

/** One table of a query, as a restriction sees it. */
export interface RestrictionContext {
  readonly table: Table
  /** The name that the table has in the query. */
  readonly alias: string
  /** Unix time in seconds, from the database's clock. */
  readonly now: number
  readonly expr: ExpressionBuilder
}

/** Keeps rows out of every select. It is asked once for each table of the query that the schema knows. */
export interface Restriction {
  conditionFor(context: RestrictionContext): Condition
}

// These conditions hold their integers as text, so that getSQL() has no placeholders but the caller's own.

/** Leaves out deleted records. */
export class DeletedRestriction implements Restriction {
  conditionFor({ table, alias }: RestrictionContext): Condition {
    return about(alias, table.ctrl.delete, (field) => `${field} = 0`)
  }
}

/** Leaves out hidden records. */
export class HiddenRestriction implements Restriction {
  conditionFor({ table, alias }: RestrictionContext): Condition {
    return about(alias, table.ctrl.enablecolumns?.disabled, (field) => `${field} = 0`)
  }
}

/** Leaves out records whose start lies after the full minute of `now`. */
export class StartTimeRestriction implements Restriction {
  readonly #now: number | undefined

  constructor(now?: number) {
    this.#now = now
  }

  conditionFor({ table, alias, now }: RestrictionContext): Condition {
    const minute = fullMinute(this.#now ?? now)
    return about(alias, table.ctrl.enablecolumns?.starttime, (field) => `${field} <= ${minute}`)
  }
}

/** Leaves out records that have ended by the full minute of `now`. */
export class EndTimeRestriction implements Restriction {
  readonly #now: number | undefined

  constructor(now?: number) {
    this.#now = now
  }

  conditionFor({ table, alias, now }: RestrictionContext): Condition {
    const minute = fullMinute(this.#now ?? now)
    return about(alias, table.ctrl.enablecolumns?.endtime, (field) => `${field} = 0 OR ${field} > ${minute}`)
  }
}

/** Leaves out records for other user groups. The default is an anonymous visitor. */
export class FrontendGroupRestriction implements Restriction {
  readonly #groups: readonly number[]

  constructor(groups: readonly number[] = [0, -1]) {
    this.#groups = groups.map((group) => integer(group, 'A user group'))
  }

  conditionFor({ table, alias, expr }: RestrictionContext): Condition {
    const name = table.ctrl.enablecolumns?.fe_group
    return about(alias, name, (field) => {
      const groups = this.#groups.map((group) => expr.inSet(new Sql(field), new Sql(`'${group}'`)))
      return [`${field} IS NULL`, `${field} IN ('', '0')`, ...groups].join(' OR ')
    })
  }
}

/** Leaves out the drafts of all workspaces, or of all but the given one. Drafts do not replace their live records. */
export class WorkspaceRestriction implements Restriction {
  readonly #workspace: number

  constructor(workspace = 0) {
    this.#workspace = integer(workspace, 'A workspace')
  }

  conditionFor({ table, alias }: RestrictionContext): Condition {
    if (!table.columns.has('t3ver_wsid')) return undefined
    const allowed = this.#workspace === 0 ? '= 0' : `IN (0, ${this.#workspace})`
    return about(alias, 't3ver_wsid', (field) => `${field} ${allowed}`)
  }
}

/** A set of restrictions, which all apply. */
export class RestrictionContainer {
  #restrictions: Restriction[]

  constructor(restrictions: Iterable<Restriction> = []) {
    this.#restrictions = [...restrictions]
  }

  add(restriction: Restriction | RestrictionContainer): this {
    if (restriction instanceof RestrictionContainer) this.#restrictions.push(...restriction)
    else if (typeof restriction?.conditionFor === 'function') this.#restrictions.push(restriction)
    else throw new UsageError(9070, 'add() takes a restriction, such as new DeletedRestriction().', {})
    return this
  }

  removeAll(): this {
    this.#restrictions = []
    return this
  }

  removeByType(type: new (...parameters: never[]) => Restriction): this {
    this.#restrictions = this.#restrictions.filter((restriction) => !(restriction instanceof type))
    return this
  }

  [Symbol.iterator](): Iterator<Restriction> {
    return this.#restrictions.values()
  }
}

/** What a query starts with: no deleted, hidden, upcoming or ended records, and no drafts. */
export class DefaultRestrictionContainer extends RestrictionContainer {
  constructor({ now, workspace }: { now?: number | undefined; workspace?: number | undefined } = {}) {
    super([
      new DeletedRestriction(),
      new HiddenRestriction(),
      new StartTimeRestriction(now),
      new EndTimeRestriction(now),
      new WorkspaceRestriction(workspace),
    ])
  }
}

/** What a visitor may see: the default set, and only records for the visitor's groups. */
export class FrontendRestrictionContainer extends DefaultRestrictionContainer {
  constructor(visitor: { now?: number; workspace?: number; groups?: readonly number[] } = {}) {
    super(visitor)
    this.add(new FrontendGroupRestriction(visitor.groups))
  }
}

function about(alias: string, name: string | undefined, write: (field: string) => string): Condition {
  return name === undefined ? undefined : new Sql(write(quoteIdentifier(`${alias}.${name}`)))
}

function fullMinute(time: number): number {
  return integer(Math.floor(time / 60) * 60, 'The time')
}

function integer(value: number, what: string): number {
  if (Number.isSafeInteger(value)) return value
  throw new UsageError(9071, `${what} of a restriction must be an integer, but is ${value}.`, { value })
}
