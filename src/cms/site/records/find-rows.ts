import type { PageRenderer } from '../../../page-renderer/index.ts'
import type { Database, QueryBuilder, Table } from '../../database/index.ts'
import type { Row } from '../contract/config-and-row.ts'
import type { SiteLanguage } from '../contract/site-language.ts'
import type { PageAccess } from './page-access.ts'
import { expireAt } from './visibility.ts'
import {
  type AliasedTable,
  ClosedPages,
  restrictToLanguage,
  survey,
  type Visitor,
  visitorRestrictions,
} from './visitor-query.ts'
import { withLiveUid } from './workspace.ts'

interface FindContext extends Visitor {
  readonly site: { readonly database: Database; readonly rootPageId: number }
  readonly page: PageRenderer
}

/** They are described in `FindOptions`. */
interface Options {
  readonly language: SiteLanguage
  readonly allLanguages?: boolean
  readonly includeFloating?: boolean | undefined
  readonly anyPage?: boolean
  readonly joined?: readonly AliasedTable[]
}

/** The rows of a query that the visitor may see, not yet translated. Their times limit the page's lifetime. */
export async function findRows(
  request: FindContext,
  access: PageAccess,
  table: Table,
  build: (query: QueryBuilder) => unknown,
  options: Options,
): Promise<Row[]> {
  const { site, now } = request
  const { language, joined = [] } = options
  const { name } = table
  const query = site.database.getQueryBuilderForTable(name).from(name)
  const closed = new ClosedPages(site.rootPageId)
  query.setRestrictions(visitorRestrictions(request).add(closed)).select(`${name}.*`)
  await build(query)
  if (!options.allLanguages) {
    restrictToLanguage(query, table, language, options.includeFloating ?? language.fallbackType === 'strict')
  }
  const tables = [{ table, alias: name }, ...joined]
  const placed = options.anyPage ? [] : tables.filter((one) => one.table.columns.has('pid'))
  const { pids, times } = await survey(query, tables, placed, now)
  for (const time of times) expireAt(request.page, now, time)
  // The pages are left out in SQL, so that limits and counts hold.
  await access.load(pids.flat())
  for (const [index, one] of placed.entries()) {
    const isClosed = (pid: number): boolean => !access.admits(pid, one.table.name, request)
    closed.close(one.alias, pids[index]?.filter(isClosed) ?? [])
  }
  return (await query.executeQuery()).fetchAllAssociative().map(withLiveUid)
}
