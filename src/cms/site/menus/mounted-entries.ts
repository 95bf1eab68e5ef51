import { drive, type Work } from '../../../base/waiting/index.ts'
import { toInt } from '../../../languages/php/index.ts'
import type { Mount, SiteRequest } from '../contract/index.ts'
import { canEnter, defaultMounts, isMountPoint, mountOf, writeMounts } from '../routing/index.ts'
import type { MenuEntry } from './menu-item.ts'

/** The page at a level of the rootline, inside the mount points above it. */
export function rootlineEntry(request: SiteRequest, level: number): MenuEntry | undefined {
  const page = request.rootline[level]
  return page && { page, mounts: mountsAt(request, level) }
}

/** Whether an entry stands for the page at a level of the rootline, and not for the same page in another place. */
export function isAtLevel(request: SiteRequest, { mounts }: MenuEntry, level: number): boolean {
  return mounts === undefined || writeMounts(mounts) === writeMounts(mountsAt(request, level))
}

/** An entry as a menu shows it. A mount point may give way to the mounted page, and is left out if that is closed. */
export async function enterMount(
  request: SiteRequest,
  entry: MenuEntry,
  anyGroup: boolean,
): Promise<MenuEntry | undefined> {
  const mount = isMountPoint(entry.page) ? await mountOf(request.records, entry.page) : undefined
  if (mount === undefined) return entry
  const around = entry.mounts ?? (await drive(defaultMounts(request, mount.point)))
  if (!canEnter(around, mount)) return entry
  const mounts = [...around, mount]
  if (!mount.isOverlay) return { ...entry, below: { uid: mount.mounted, mounts } }
  const page = await request.records.get('pages', mount.mounted, { anyGroup })
  return page && { ...entry, page, mounts }
}

/** The subpages of an entry that {@link enterMount} gave. */
export function* entriesBelow(
  { records }: SiteRequest,
  { page, mounts, below = { uid: toInt(page.uid), mounts } }: MenuEntry,
  anyGroup: boolean,
): Work<MenuEntry[]> {
  return (yield* records.readSubpages(below.uid, { anyGroup })).map((page) => ({
    page,
    mounts: below.mounts,
  }))
}

function mountsAt({ mounts }: SiteRequest, level: number): Mount[] {
  return mounts.filter((mount) => mount.level < level || (mount.level === level && mount.isOverlay))
}
