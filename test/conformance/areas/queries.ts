import { UsageError } from 'pagewright'
import { DeletedRestriction, FrontendRestrictionContainer } from 'pagewright/database'
import { withFixtureDatabase } from '../../support/fixture-database.ts'

export const usesDatabase = true

const RESTRICTIONS = {
  default: () => {},
  none: (query) => query.getRestrictions().removeAll(),
  deleted: (query) => query.getRestrictions().removeAll().add(new DeletedRestriction()),
  frontend: (query) => query.setRestrictions(new FrontendRestrictionContainer()),
}

const ARGUMENTS = {
  param: (query, value) => query.createNamedParameter(value),
  identifier: (query, name) => query.quoteIdentifier(name),
  quote: (query, text) => query.quote(text),
  list: (_query, list) => list,
  likeContains: (query, text) => query.createNamedParameter(`%${query.escapeLikeWildcards(text)}%`),
  trimMode: (_query, mode) => mode,
}

export function runCase(testCase, _fixture, { url }) {
  return withFixtureDatabase({ url, rows: testCase.rows, now: testCase.now }, async (database) => {
    let query
    try {
      query = build(database.getQueryBuilderForTable(testCase.table), testCase)
    } catch (error) {
      // A query that TYPO3 refused to build was recorded as null.
      if (testCase.throws && error instanceof UsageError) return null
      throw error
    }
    return (await query.executeQuery()).fetchAllAssociative()
  })
}

function build(query, testCase) {
  const {
    table,
    alias,
    select = [],
    selectLiteral = [],
    joins = [],
    where = [],
    groupBy = [],
    orderBy = [],
  } = testCase
  const toExpression = (part) => evaluate(query, part)
  RESTRICTIONS[testCase.restrictions ?? 'default'](query)
  query
    .select(...select)
    .addSelectLiteral(...selectLiteral.map(toExpression))
    .from(table, alias)
  for (const join of joins)
    query[`${join.type}Join`](alias ?? table, join.table, join.alias, toExpression(join.on))
  for (const [field, direction] of orderBy) query.addOrderBy(field, direction)
  if (testCase.limit !== undefined) query.setMaxResults(testCase.limit)
  if (testCase.offset !== undefined) query.setFirstResult(testCase.offset)
  return query.where(...where.map(toExpression)).groupBy(...groupBy)
}

function evaluate(query, part) {
  if (part === null || typeof part !== 'object') return part
  if (Array.isArray(part)) {
    const [method, ...parts] = part
    return query.expr()[method](...parts.map((inner) => evaluate(query, inner)))
  }
  const [[kind, value]] = Object.entries(part)
  return ARGUMENTS[kind](query, value)
}
