import { toBool, toInt, toText } from '../../../../languages/php/index.ts'
import { childrenOf, toPlainObject, valueOf } from '../../../../languages/typoscript/index.ts'
import type { Row } from '../../contract/index.ts'
import type { MenuEntry, SpecialContext, SpecialMenu } from '../menu-item.ts'
import { startUids } from './lists.ts'

interface Neighbours {
  /** Both lists start with the nearest page. */
  readonly before: Row[]
  readonly after: Row[]
}

/** Links to the pages around one page. A section is the subpages of a sibling of the parent. */
export const browse: SpecialMenu = async (context) => {
  const { cObj, conf } = context
  const { records } = cObj.request
  const [uid = 0] = await startUids(context)
  const path = await records.rootline(uid)
  const entries: MenuEntry[] = []
  for (const name of toText(conf.items).split('|')) {
    const own = childrenOf(conf, name.trim())
    const chosen = toInt(own.uid) || toInt((await find(context, name.trim(), path))?.uid)
    const page = chosen ? await records.page(chosen) : undefined
    if (!page) continue
    const target = valueOf(own, 'target') ?? page.target
    entries.push({ page: { ...page, target, ...toPlainObject(childrenOf(own, 'fields')) } })
  }
  return entries
}

async function find(context: SpecialContext, name: string, path: readonly Row[]): Promise<Row | undefined> {
  const [page, parent] = [path.at(-1), path.at(-2)]
  const crosses = toBool(childrenOf(context.conf, 'items').prevnextToSection)
  const section = async (side: keyof Neighbours): Promise<Row[]> =>
    nearestSection(context, (await neighboursOf(context, parent))[side])
  const sibling = async (side: keyof Neighbours, end: number): Promise<Row | undefined> =>
    (await neighboursOf(context, page))[side][0] ?? (crosses ? (await section(side)).at(end) : undefined)
  const finders: Record<string, () => Promise<Row | undefined>> = {
    up: async () => parent,
    index: async () => path.at(-3),
    first: async () => (await listedBelow(context, parent))[0],
    last: async () => (await listedBelow(context, parent)).at(-1),
    prev: () => sibling('before', -1),
    next: () => sibling('after', 0),
    prevsection: async () => (await section('before'))[0],
    prevsection_last: async () => (await section('before')).at(-1),
    nextsection: async () => (await section('after'))[0],
    nextsection_last: async () => (await section('after')).at(-1),
  }
  return Object.hasOwn(finders, name) ? finders[name]?.() : undefined
}

async function neighboursOf(context: SpecialContext, page: Row | undefined): Promise<Neighbours> {
  const { records, site } = context.cObj.request
  const siblings = page && page.uid !== site.rootPageId ? await records.subpages(toInt(page.pid)) : []
  const index = siblings.findIndex(({ uid }) => uid === page?.uid)
  if (index < 0) return { before: [], after: [] }
  const listed = (pages: Row[]): Row[] => pages.filter((sibling) => isBrowsable(context, sibling))
  return { before: listed(siblings.slice(0, index)).reverse(), after: listed(siblings.slice(index + 1)) }
}

async function nearestSection(context: SpecialContext, parents: readonly Row[]): Promise<Row[]> {
  for (const parent of parents) {
    const pages = await listedBelow(context, parent)
    if (pages.length > 0) return pages
  }
  return []
}

async function listedBelow(context: SpecialContext, parent: Row | undefined): Promise<Row[]> {
  const pages = parent ? await context.cObj.request.records.subpages(toInt(parent.uid)) : []
  return pages.filter((page) => isBrowsable(context, page))
}

function isBrowsable({ conf, isListed }: SpecialContext, page: Row): boolean {
  return isListed(page) && !(toBool(conf.excludeNoSearchPages) && toBool(page.no_search))
}
