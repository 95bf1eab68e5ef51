import { drive, type Work, wait } from '../../../base/waiting/index.ts'
import { commaList, toBool, toInt, toText } from '../../../languages/php/index.ts'
import { valueOf } from '../../../languages/typoscript/index.ts'
import type { Mount, Row, SiteLanguage, SiteRequest } from '../contract/index.ts'
import { isOn } from '../properties.ts'
import { PAGE_TYPE, type Records, uidsIn } from '../records/index.ts'

const ANY_PAGE = { includeHidden: true, keepUntranslated: true }

/** What a page mounts, also through further mount points. One that names no page, or a loop, is a plain page. */
export async function mountOf(records: Records, page: Row): Promise<Mount | undefined> {
  if (!isMountPoint(page)) return undefined
  const others = records.batchOf(page).filter(isMountPoint)
  await records.preload(
    'pages',
    others.map(({ mount_pid }) => toInt(mount_pid)),
  )
  const passed = new Set<unknown>()
  let mounted: Row | undefined = page
  while (mounted && isMountPoint(mounted)) {
    if (passed.has(mounted.uid)) return undefined
    passed.add(mounted.uid)
    mounted = await records.get('pages', toInt(mounted.mount_pid), ANY_PAGE)
  }
  const isOverlay = toBool(page.mount_pid_ol)
  return mounted && { point: toInt(page.uid), mounted: toInt(mounted.uid), isOverlay }
}

export function isMountPoint(page: Row): boolean {
  return page.doktype === PAGE_TYPE.mountPoint && toInt(page.mount_pid) > 0
}

/** A tree that mounts a page above itself would have no end, so a mount point is entered only once. */
export function canEnter(mounts: readonly Mount[], mount: Mount): boolean {
  return !mounts.some(({ point }) => point === mount.point)
}

/** The mounts down to the innermost one that shows this page. */
export function* mountsAround(
  records: Records,
  uid: number,
  mounts: readonly Mount[],
): Work<readonly Mount[]> {
  if (mounts.length === 0) return mounts
  const above = (yield* records.readRootline(uid)).map((page) => page.uid)
  const shows = ({ mounted, isOverlay }: Mount): boolean =>
    mounted === uid ? isOverlay : above.includes(mounted)
  return mounts.slice(0, mounts.findLastIndex(shows) + 1)
}

/** Where a link leads that names no mount point: inside the request's own, or where `config` says. */
export function* defaultMounts(request: SiteRequest, uid: number): Work<readonly Mount[]> {
  const { records, config } = request
  const staysInside = request.mounts.length > 0 && !isOn(config, 'MP_disableTypolinkClosestMPvalue')
  const closest = staysInside ? yield* mountsAround(records, uid, request.mounts) : []
  if (closest.length > 0) return closest
  for (const rule of valueOf(config, 'MP_defaults')?.split('|') ?? []) {
    const [pages = '', named = ''] = rule.split(':')
    if (uidsIn(pages).includes(uid))
      return yield* mountsAround(records, uid, yield* wait(parseMounts(records, named)))
  }
  const roots = valueOf(config, 'MP_mapRootPoints')
  return roots
    ? yield* wait(mountBelow(request, uidsIn(roots.replace('root', String(request.site.rootPageId))), uid))
    : []
}

/** For a page that is not below one of `roots`, the first mount point there that shows it. */
async function mountBelow(request: SiteRequest, roots: number[], uid: number): Promise<readonly Mount[]> {
  const { records } = request
  const isBelow = async (page: number): Promise<boolean> =>
    (await records.rootline(page)).some((above) => roots.includes(toInt(above.uid)))
  if (await isBelow(uid)) return []
  request.page.addCacheTags('pages')
  const points = await request.local(mountBelow, async () => {
    const found = await records.find('pages', (query) =>
      query.where(query.expr().eq('pages.doktype', PAGE_TYPE.mountPoint)).orderBy('pages.uid'),
    )
    await records.preload(
      'pages',
      found.map((point) => toInt(point.uid)),
    )
    return found
  })
  for (const point of points) {
    const mount = await mountOf(records, point)
    const around = mount ? await drive(mountsAround(records, uid, [mount])) : []
    if (around.length > 0 && (await isBelow(toInt(point.uid)))) return around
  }
  return []
}

/** Reads the parameter `MP`, which is a list of `<mounted page>-<mount point>`. A wrong pair ends the list. */
export async function parseMounts(records: Records, parameter: string): Promise<Mount[]> {
  const mounts: Mount[] = []
  for (const pair of commaList(parameter)) {
    const [mounted, point = 0] = pair.split('-').map(toInt)
    const page = await records.get('pages', point, ANY_PAGE)
    const mount = page && (await mountOf(records, page))
    if (mount === undefined || mount.mounted !== mounted || !canEnter(mounts, mount)) break
    mounts.push(mount)
  }
  return mounts
}

/** The value of the parameter `MP`. */
export function writeMounts(mounts: readonly Mount[]): string {
  return mounts.map(({ mounted, point }) => `${mounted}-${point}`).join(',')
}

/** A page's path below its mount points, or `undefined` if one is closed or does not show the page. */
export async function mountedPath(
  records: Records,
  page: Row,
  mounts: readonly Mount[],
  options: { readonly language?: SiteLanguage; readonly anyGroup: boolean },
): Promise<string | undefined> {
  let path = toText(page.slug)
  let inner = page
  for (const mount of mounts.toReversed()) {
    const point = await records.get('pages', mount.point, { ...options, keepUntranslated: true })
    const rootline = await records.rootline(toInt(inner.uid), options.language)
    const mounted = rootline.find(({ uid }) => uid === mount.mounted)
    if (point === undefined || mounted === undefined) return undefined
    path = stemOf(point) + withoutStem(path, stemOf(mounted))
    inner = point
  }
  return path
}

/** What the slugs below a page start with: its own, without a slash at the end. */
export function stemOf(page: Row): string {
  return toText(page.slug).replace(/\/$/, '')
}

/** An editor may give a subpage a slug that does not start with its parent's. That one stays whole. */
export function withoutStem(slug: string, stem: string): string {
  return `${slug}/`.startsWith(`${stem}/`) ? slug.slice(stem.length) || '/' : slug
}
