import { toText } from '../../../languages/php/index.ts'
import { type Database, DeletedRestriction, WorkspaceRestriction } from '../../database/index.ts'
import type { Row, SiteEnvironment } from '../contract/index.ts'
import { recordOf, type TemplateRecord } from '../project/index.ts'
import { pageLayoutOf } from '../records/index.ts'

/** Links, shortcuts, mount points, spacers, folders and the like have no template. */
const DOKTYPES_WITHOUT_TEMPLATE = [3, 4, 6, 7, 199, 254, 255]

/** A kind of content element that visible records have. */
export interface ContentKind {
  readonly type: string
  readonly listType: string
  /** The first such record. */
  uid: number
  count: number
}

/** Pages that have the same `sys_template` records, and so the same TypoScript. */
export interface PageGroup {
  readonly records: readonly TemplateRecord[]
  /** Each with one page that has it. Absent without a database. */
  readonly layouts?: Map<string, number>
  readonly content: Map<string, ContentKind>
}

/** The live records that the check needs. */
export interface StoredRows {
  readonly pages: ReadonlyMap<unknown, Row>
  readonly templates: readonly Row[]
  readonly content: readonly Row[]
}

export async function readStoredRows(database: Database): Promise<StoredRows> {
  const select = (table: string, fields: readonly string[]) =>
    database
      .getQueryBuilderForTable(table)
      .select(...fields.filter((field) => field === '*' || database.schema.table(table).columns.has(field)))
      .from(table)
  const layoutFields = ['backend_layout', 'backend_layout_next_level']
  const pages = select('pages', ['uid', 'pid', 'doktype', 'hidden', 'l10n_parent', ...layoutFields])
  // The subpages of a hidden page may be visible.
  pages.getRestrictions().removeAll().add(new DeletedRestriction()).add(new WorkspaceRestriction(0))
  const templates = database.schema.tables.has('sys_template')
    ? select('sys_template', ['*']).orderBy('root', 'DESC').addOrderBy('sorting').addOrderBy('uid')
    : undefined
  const content = select('tt_content', ['uid', 'pid', 'CType', 'list_type']).orderBy('uid')
  const originals = (await pages.orderBy('uid').executeQuery())
    .fetchAllAssociative()
    .filter((page) => !page.l10n_parent)
  return {
    pages: new Map(originals.map((page) => [page.uid, page])),
    templates: (await templates?.executeQuery())?.fetchAllAssociative() ?? [],
    content: (await content.executeQuery()).fetchAllAssociative(),
  }
}

export function pageGroupsOf(site: SiteEnvironment, { pages, templates, content }: StoredRows): PageGroup[] {
  const groups = new Map<string, Required<PageGroup>>()
  const byPage = new Map<unknown, PageGroup>()
  for (const page of pages.values()) {
    const rootline = rootlineOf(page, pages, site)
    if (rootline === undefined || (page.hidden && page.uid !== site.rootPageId)) continue
    const rows = site.configuration
      ? rootline.flatMap(({ uid }) => templates.filter(({ pid }) => pid === uid))
      : []
    const key = rows.map(({ uid }) => uid).join()
    const group = groups.get(key) ?? {
      records: rows.map((row) => recordOf(row, templates, [])),
      layouts: new Map(),
      content: new Map(),
    }
    groups.set(key, group)
    byPage.set(page.uid, group)
    const layout = pageLayoutOf(rootline).replace(/^.*?__/, '')
    const hasTemplate = !DOKTYPES_WITHOUT_TEMPLATE.includes(Number(page.doktype))
    if (hasTemplate && !group.layouts.has(layout)) group.layouts.set(layout, Number(page.uid))
  }
  for (const row of content) {
    const [type, listType] = [toText(row.CType), row.CType === 'list' ? toText(row.list_type) : '']
    const kinds = byPage.get(row.pid)?.content
    const kind = kinds?.get(`${type} ${listType}`) ?? { type, listType, uid: Number(row.uid), count: 0 }
    kind.count++
    kinds?.set(`${type} ${listType}`, kind)
  }
  return [...groups.values()]
}

/** From the site's root down to the page, if the page is the site's. */
function rootlineOf(page: Row, pages: StoredRows['pages'], site: SiteEnvironment): Row[] | undefined {
  const rootline = new Set<Row>()
  for (let next: Row | undefined = page; next && !rootline.has(next); next = pages.get(next.pid)) {
    const { uid } = next
    rootline.add(next)
    if (uid === site.rootPageId) return [...rootline].reverse()
    if (site.sites.some(({ rootPageId }) => rootPageId === uid)) break
  }
  return undefined
}
