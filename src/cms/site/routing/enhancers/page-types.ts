import type { Setting } from './setting.ts'

/** A name that starts with one of these is put right behind the path. Any other is a segment of its own. */
const ENDING = /^[./_-]/

/** An enhancer of the type `PageType`. */
export interface PageTypes {
  /** Absent where it is for all pages. */
  readonly pages: ReadonlySet<number> | undefined
  readonly default: string
  /** What the root page is called before an ending. */
  readonly index: string
  readonly types: ReadonlyMap<string, number>
}

/** One way to read the end of a path. */
export interface Reading {
  readonly path: string
  readonly typeNum: number
  readonly pages: ReadonlySet<number> | undefined
}

export function readPageTypes(setting: Setting, pages: PageTypes['pages']): PageTypes {
  const entries = setting.at('map').entries()
  return {
    pages,
    default: setting.at('default').text(''),
    index: setting.at('index').text('index'),
    types: new Map(entries.map(([name, type]) => [name, type.integer()])),
  }
}

/** A link's path with the name of its type, which then leaves the query. */
export function withPageType(enhancers: readonly PageTypes[], path: string, query: URLSearchParams): string {
  const wanted = Number(query.get('type') ?? 0)
  for (const enhancer of enhancers) {
    const [name] = [...enhancer.types].find(([, type]) => type === wanted) ?? []
    if (name === undefined) continue
    query.delete('type')
    return withName(enhancer, path, name)
  }
  return enhancers[0] ? withName(enhancers[0], path, enhancers[0].default) : path
}

/** The readings of a path that has no slash at its end: the longest name first, and the path as it is last. */
export function readingsOf(enhancers: readonly PageTypes[], path: string): Reading[] {
  const readings: Reading[] = []
  for (const enhancer of enhancers) {
    const { pages, types } = enhancer
    for (const name of new Set([...types.keys(), enhancer.default])) {
      const typeNum = types.get(name) ?? 0
      const end = suffixOf(name).replace(/\/$/, '')
      if (path === withName(enhancer, '/', name).replace(/\/$/, ''))
        readings.push({ path: '', typeNum, pages })
      if (end !== '' && path.endsWith(end))
        readings.push({ path: path.slice(0, -end.length), typeNum, pages })
    }
  }
  return [...readings.sort((a, b) => a.path.length - b.path.length), { path, typeNum: 0, pages: undefined }]
}

function withName({ index }: PageTypes, path: string, name: string): string {
  if (name === '') return path
  const stem = path.replace(/\/$/, '')
  const needsName = stem === '' && ENDING.test(name) && (index !== '' || !name.startsWith('/'))
  return (needsName ? `/${index}` : stem) + suffixOf(name)
}

function suffixOf(name: string): string {
  return name === '' || ENDING.test(name) ? name : `/${name}`
}
