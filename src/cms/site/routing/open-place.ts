import { toInt } from '../../../languages/php/index.ts'
import type { Mount, RootlineMount, Row } from '../contract/index.ts'
import { PAGE_TYPE, type Records } from '../records/index.ts'
import type { Place } from './find-places.ts'
import { canEnter, mountedPath, mountOf } from './mounts.ts'

/** The page that a place shows, and the way to it. */
export interface OpenPlace {
  readonly page: Row
  readonly rootline: readonly Row[]
  readonly mounts: readonly RootlineMount[]
}

/** Folders and spacers only structure the tree. */
export function hasUrl(page: Row): boolean {
  return page.doktype !== PAGE_TYPE.folder && page.doktype !== PAGE_TYPE.spacer
}

/** What a visitor finds at a place. A mounted page must be visible where it is stored, and so must its mount points. */
export async function openPlace(
  records: Records,
  place: Omit<Place, 'rest'>,
  anyGroup = false,
): Promise<OpenPlace | undefined> {
  const found = await mountOf(records, place.page)
  const own = found && canEnter(place.mounts, found) ? found : undefined
  const way = own?.isOverlay ? [...place.mounts, own] : place.mounts
  const uid = own?.isOverlay ? own.mounted : toInt(place.page.uid)
  const page = await records.get('pages', uid, { anyGroup })
  if (page === undefined || !hasUrl(page)) return undefined
  if ((await mountedPath(records, page, way, { anyGroup })) === undefined) return undefined
  const { rootline, mounts } = await rootlineThrough(records, uid, way)
  if (own && !own.isOverlay) mounts.push({ ...own, level: rootline.length - 1 })
  return { page, rootline, mounts }
}

async function rootlineThrough(
  records: Records,
  uid: number,
  way: readonly Mount[],
): Promise<{ rootline: Row[]; mounts: RootlineMount[] }> {
  const rootline = await records.rootline(way[0]?.point ?? uid)
  const mounts: RootlineMount[] = []
  for (const [index, mount] of way.entries()) {
    mounts.push({ ...mount, level: rootline.length - 1 })
    const stored = await records.rootline(way[index + 1]?.point ?? uid)
    const top = stored.findIndex((page) => page.uid === mount.mounted)
    if (mount.isOverlay) rootline.pop()
    rootline.push(...stored.slice(mount.isOverlay ? top : top + 1))
  }
  return { rootline, mounts }
}
