import { toInt, toText } from '../../../languages/php/index.ts'
import {
  branchesOf,
  branchOf,
  childrenOf,
  toPlainObject,
  valueOf,
} from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, Row, SiteRequest } from '../contract/index.ts'
import { isUid, pageLayoutOf } from '../records/index.ts'
import { pageTsConfigOf, readTsConfigText } from './page-tsconfig.ts'

/** A backend layout, as `{page.pageLayout}`. */
export interface PageLayout {
  readonly identifier: string
  readonly title: string
  /** The definitions of its columns, by their identifiers. */
  readonly contentAreas: ReadonlyMap<string, Row>
}

const FROM_TSCONFIG = 'pagets__'
const MAIN_COLUMN = { name: 'Main', colPos: '0', identifier: 'main' }

/** The current page's layout without its source in front: `wide` for `pagets__wide`. */
export function layoutNameOf({ rootline }: SiteRequest): string {
  return pageLayoutOf(rootline).replace(/^.*?__/, '')
}

/** The current page's layout, unless it is `none` or is not defined. */
export async function findPageLayout(cObj: ContentObjectRenderer): Promise<PageLayout | undefined> {
  const { request } = cObj
  const chosen = pageLayoutOf(request.rootline)
  const identifier = layoutNameOf(request)
  if (chosen === 'default') {
    return { identifier, title: 'Default', contentAreas: new Map([['main', { ...MAIN_COLUMN }]]) }
  }
  if (chosen.startsWith(FROM_TSCONFIG)) {
    const layouts = ['mod', 'web_layout', 'BackendLayouts'].reduce(childrenOf, await pageTsConfigOf(request))
    const layout = branchOf(layouts, identifier)
    const config = branchOf(layout, 'config')
    return (
      config && { identifier, title: valueOf(layout, 'title') ?? '', contentAreas: columnsIn(config, cObj) }
    )
  }
  const uid = Number(identifier)
  // A layout is no content: hiding it, or its folder, only takes it off the editors' list.
  const row = isUid(uid)
    ? await request.records.get('backend_layout', uid, { includeHidden: true })
    : undefined
  if (row === undefined) return undefined
  const config = readTsConfigText(request, toText(row.config), `backend_layout:${toInt(row.uid)}`)
  return { identifier, title: toText(row.title), contentAreas: columnsIn(config, cObj) }
}

function columnsIn(config: Config, cObj: ContentObjectRenderer): Map<string, Row> {
  const rows = childrenOf(childrenOf(config, 'backend_layout'), 'rows')
  const columns = new Map<string, Row>()
  for (const column of branchesOf(rows).flatMap((row) => branchesOf(childrenOf(row, 'columns')))) {
    // A cell without a number is a gap in the grid.
    if (!valueOf(column, 'colPos')) continue
    const identifier = valueOf(column, 'identifier')
    if (identifier) columns.set(identifier, toPlainObject(column))
    else cObj.warn('Templates cannot reach this column of a backend layout. Give it an identifier.', column)
  }
  return columns
}
