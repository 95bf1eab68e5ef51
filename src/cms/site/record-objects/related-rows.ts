import { commaList, toInt, toText } from '../../../languages/php/index.ts'
import { pageCacheTag } from '../../data-handler/index.ts'
import { childField, type FileColumn, type RelationColumn, type Table } from '../../database/index.ts'
import type { Row, SiteRequest } from '../contract/index.ts'
import { isUid, tagsOfRow } from '../records/index.ts'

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

/** A table whose rows each join an owner to a record: an MM table, or that of inline children. */
interface LinkTable {
  readonly name: string
  readonly ownerField: string
  readonly match: Readonly<Record<string, string | number>>
  readonly sortby: string
  readonly target: string
  readonly targetField: string
}

const LIST_ITEM = /^(?:(\w+)_)?(\d+)$/

/** Whether the field gives a record or `null`, instead of a list. */
export function holdsOneRecord(column: RelationColumn): boolean {
  return column.type === 'group' && column.maxitems === 1
}

/** The visible records in a field, in their stored order. The first call loads those of all rows that came with `owner`. */
export async function relatedRowsOf(
  request: SiteRequest,
  relation: RelationField,
  owner: Row,
): Promise<{ table: string; row: Row }[]> {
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

  const related: { table: string; row: Row }[] = []
  for (const link of known.get(uid) ?? []) {
    const row = await records.get(link.table, link.uid)
    if (row) related.push({ table: link.table, row })
  }
  return related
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
  if (column.type === 'group') {
    const links = owners.flatMap((row) => listedIn(row[field], column.allowed, ownerUidOf(relation, row)))
    return links.filter((link) => isUid(link.uid) && request.site.database.schema.tables.has(link.table))
  }
  const uids = owners.map((row) => ownerUidOf(relation, row))
  if (column.type === 'category') {
    return findLinks(request, uids, {
      name: 'sys_category_record_mm',
      ownerField: 'uid_foreign',
      match: { tablenames: table.name, fieldname: field },
      sortby: 'sorting_foreign',
      target: 'sys_category',
      targetField: 'uid_local',
    })
  }
  const { table: name, parentField, match, sortby } = childField(table.name, field, column)
  return findLinks(request, uids, {
    name,
    ownerField: parentField,
    match,
    sortby: sortby ?? request.site.database.schema.table(name).ctrl.sortby ?? 'uid',
    target: name,
    targetField: 'uid',
  })
}

/** A list such as `3,4` or `tt_content_3,pages_4`. */
function listedIn(list: unknown, allowed: string, owner: number): Link[] {
  return commaList(toText(list)).map((item) => {
    const [, table = allowed, uid] = LIST_ITEM.exec(item) ?? []
    return { owner, table, uid: toInt(uid) }
  })
}

async function findLinks(
  { records }: SiteRequest,
  owners: readonly number[],
  from: LinkTable,
): Promise<Link[]> {
  const rows = await records.find(
    from.name,
    (query) => {
      const expr = query.expr()
      query.where(
        expr.in(from.ownerField, query.createNamedParameter(owners)),
        ...Object.entries(from.match).map(([name, value]) =>
          expr.eq(name, query.createNamedParameter(value)),
        ),
      )
      query.orderBy(from.sortby).addOrderBy(from.targetField)
    },
    // Each record is asked for by its uid afterwards, which decides on language and page.
    { allLanguages: true, overlay: false, anyPage: true, tags: [] },
  )
  return rows.map((row) => ({
    owner: toInt(row[from.ownerField]),
    table: from.target,
    uid: toInt(row[from.targetField]),
  }))
}
