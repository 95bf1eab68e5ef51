import { drive } from '../../../base/waiting/index.ts'
import { toInt, toText } from '../../../languages/php/index.ts'
import type { Mount, Row, SiteRequest } from '../contract/index.ts'
import { canEnter, mountOf, stemOf, withoutStem } from './mounts.ts'
import { siteOfPage } from './sites.ts'

/** As deep as a rootline may be. */
const MOST_SEGMENTS = 100
const ANY_PAGE = { includeHidden: true, anyGroup: true, keepUntranslated: true }

/** A page that a path starts with, be it visible or not. */
export interface Place {
  readonly page: Row
  /** The mount points that the path leads through, the outermost first. */
  readonly mounts: readonly Mount[]
  /** What is left of the path: nothing, or a slash and more. */
  readonly rest: string
}

/** The pages of the site that have this very path. It is decoded, has no slash at its end, and is empty for the root. */
export function placesAt(request: SiteRequest, path: string): Promise<Place[]> {
  return findPlaces(request, path, [path], [])
}

/** The pages that the path starts with, also inside mount points. Those that leave least of it come first. */
export async function placesAlong(
  request: SiteRequest,
  path: string,
  mounts: readonly Mount[] = [],
): Promise<Place[]> {
  const segments = path.split('/', MOST_SEGMENTS + 1)
  const heads = segments.map((_, index) => segments.slice(0, index + 1).join('/'))
  const places = await findPlaces(request, path, heads, mounts)
  for (const { page, rest } of places.filter((place) => place.rest !== '')) {
    const mount = await mountOf(request.records, page)
    if (mount && canEnter(mounts, mount))
      places.push(...(await placesAlong(request, rest, [...mounts, mount])))
  }
  return places.sort((a, b) => a.rest.length - b.rest.length)
}

async function findPlaces(
  request: SiteRequest,
  path: string,
  heads: readonly string[],
  mounts: readonly Mount[],
): Promise<Place[]> {
  const { records, site } = request
  const mount = mounts.at(-1)
  const mounted = mount && (await records.get('pages', mount.mounted, ANY_PAGE))
  const stem = mounted ? stemOf(mounted) : ''
  const slugs = heads.flatMap((head) =>
    head === '' ? [] : [head, `${head}/`, stem + head, `${stem + head}/`],
  )
  const uids = slugs.length > 0 ? await records.pagesWithSlug([...new Set(slugs)]) : []
  const root = mount === undefined && heads.includes('') ? [site.rootPageId] : []
  await records.preload('pages', [...uids, ...root])

  const places: Place[] = []
  for (const uid of new Set([...uids, ...root])) {
    const page = (await records.page(uid)) ?? (await records.get('pages', uid, ANY_PAGE))
    if (page === undefined) continue
    // A translated page answers under its own slug only.
    const own = withoutStem(toText(page.slug), stem).replace(/\/$/, '')
    const head = root.includes(uid) ? '' : own
    if (heads.includes(head) && (await isInside(request, uid, mount))) {
      places.push({ page, mounts, rest: path.slice(head.length) })
    }
  }
  return places
}

async function isInside(request: SiteRequest, uid: number, mount: Mount | undefined): Promise<boolean> {
  if (mount === undefined) return (await drive(siteOfPage(request, uid))) === request.site
  const above = (await request.records.rootline(uid)).slice(0, -1)
  return above.some((page) => toInt(page.uid) === mount.mounted)
}
