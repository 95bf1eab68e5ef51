import { commaList, toInt, toText } from '../../../languages/php/index.ts'
import { pageCacheTag, readLinks } from '../../data-handler/index.ts'
import {
  type ChildField,
  childField,
  type FileColumn,
  holdsUids,
  mostItemsOf,
  type RelationColumn,
  relatedTable,
  type Table,
} from '../../database/index.ts'
import type { Row, SiteRequest } from '../contract/index.ts'
import { isUid, languageIdOf, originalOf, tagsOfRow } from '../records/index.ts'

interface RelationField {
  readonly table: Table
  readonly field: string
  readonly column: Exclude<RelationColumn, FileColumn>
}

/** The record `uid` of `table` is in the field of `owner`. */
interface Link {
  readonly owner: number
  readonly table: string
  readonly uid: number
}

interface Related {
  readonly table: string
  readonly row: Row
}

const LIST_ITEM = /^(?:(\w+)_)?(\d+)$/

/** Whether the field gives a record or `null`, instead of a list. */
export function holdsOneRecord(column: RelationColumn): boolean {
  return (column.type === 'group' || column.type === 'select') && mostItemsOf(column) === 1
}

/** The visible records in a field, in their stored order. The first call loads those of all rows that came with `owner`. */
export async function relatedRowsOf(
  request: SiteRequest,
  relation: RelationField,
  owner: Row,
): Promise<Related[]> {
  const { records, page, language } = request
  const { table, field, column } = relation
  const known = request.local(`related.${table.name}.${field}`, () => new Map<number, Link[]>())
  const uid = ownerUidOf(relation, owner)
  if (!known.has(uid)) {
    const batch = [owner, ...records.batchOf(owner)].filter((row) => !known.has(ownerUidOf(relation, row)))
    const links = await linksOf(request, relation, [...new Set(batch)])
    for (const target of new Set(links.map((link) => link.table))) {
      await records.preload(
        target,
        links.flatMap((link) => (link.table === target ? link.uid : [])),
      )
    }
    for (const row of batch) known.set(ownerUidOf(relation, row), [])
    for (const link of links) known.get(link.owner)?.push(link)
  }
  page.addCacheTags(...tagsOfRow(table.name, owner, language))
  // A new child is stored on its parent's page.
  if (column.type === 'inline')
    page.addCacheTags(pageCacheTag(toInt(table.name === 'pages' ? owner.uid : owner.pid)))

  const related: Related[] = []
  for (const link of known.get(uid) ?? []) {
    const row = await records.get(link.table, link.uid)
    if (row) related.push({ table: link.table, row })
  }
  return 'MM' in column ? oncePerOriginal(request, related) : related
}

/** A translation has links of its own, unless the field follows the original. */
function ownerUidOf({ column }: RelationField, row: Row): number {
  return toInt((column.l10n_mode !== 'exclude' && row._LOCALIZED_UID) || row.uid)
}

async function linksOf(
  request: SiteRequest,
  relation: RelationField,
  owners: readonly Row[],
): Promise<Link[]> {
  const { table, field, column } = relation
  if (column.type === 'inline') {
    const uids = owners.map((row) => ownerUidOf(relation, row))
    return findChildren(request, uids, childField(table.name, field, column))
  }
  const { database } = request.site
  const target = relatedTable(column)
  if (holdsUids(column)) {
    const links = owners.flatMap((row) => listedIn(row[field], target, ownerUidOf(relation, row)))
    return links.filter((link) => isUid(link.uid) && database.schema.tables.has(link.table))
  }
  // A draft has links of its own, under the uid of its row.
  const byRow = new Map(
    owners.map((row) => [
      row.t3ver_oid ? toInt(row._ORIG_uid) : ownerUidOf(relation, row),
      ownerUidOf(relation, row),
    ]),
  )
  const lists = await readLinks(database, { table: table.name, field, workspace: request.workspace }, [
    ...byRow.keys(),
  ])
  return [...byRow].flatMap(([row, owner]) =>
    (lists.get(row) ?? []).map((uid) => ({ owner, table: target, uid })),
  )
}

/** A translation has the links of its original, so their other side lists both. A visitor sees one. */
function oncePerOriginal({ site, language }: SiteRequest, related: readonly Related[]): Related[] {
  const byOriginal = new Map<number, Related>()
  for (const one of related) {
    const table = site.database.schema.table(one.table)
    const original = one.row._LOCALIZED_UID ? 0 : originalOf(table, one.row)
    if (original && languageIdOf(table, one.row) !== language.languageId) continue
    const uid = original || toInt(one.row.uid)
    if (!original || !byOriginal.has(uid)) byOriginal.set(uid, one)
  }
  return [...byOriginal.values()]
}

/** A list such as `3,4` or `tt_content_3,pages_4`. */
function listedIn(list: unknown, allowed: string, owner: number): Link[] {
  return commaList(toText(list)).map((item) => {
    const [, table = allowed, uid] = LIST_ITEM.exec(item) ?? []
    return { owner, table, uid: toInt(uid) }
  })
}

async function findChildren(
  { records, site }: SiteRequest,
  owners: readonly number[],
  { table, parentField, match, sortby }: ChildField,
): Promise<Link[]> {
  const rows = await records.find(
    table,
    (query) => {
      const expr = query.expr()
      query.where(
        expr.in(parentField, query.createNamedParameter(owners)),
        ...Object.entries(match).map(([name, value]) => expr.eq(name, query.createNamedParameter(value))),
      )
      query.orderBy(sortby ?? site.database.schema.table(table).ctrl.sortby ?? 'uid').addOrderBy('uid')
    },
    // Each record is asked for by its uid afterwards, which decides on language and page.
    { allLanguages: true, overlay: false, anyPage: true, tags: [] },
  )
  return rows.map((row) => ({ owner: toInt(row[parentField]), table, uid: toInt(row.uid) }))
}
