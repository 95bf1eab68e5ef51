import type { SiteRequest } from '../contract/index.ts'
import { type Records, uidsIn } from '../records/index.ts'

const AS_STORED = { overlay: false } as const

/** The uids in `pidInList`: `this` or nothing is the page whose content is shown, and `root` is 0. */
export function listedPids(request: SiteRequest, pidInList: string): number[] {
  const { uid, content_from_pid } = request.pageRecord
  const pids = uidsIn((pidInList || 'this').replaceAll('this', String(content_from_pid || uid)))
  return /\broot\b/.test(pidInList) ? [0, ...pids] : pids
}

/** Those of the pages, and of `depth` levels below them, whose records a visitor may see. */
export async function visiblePids(
  records: Records,
  listed: readonly number[],
  depth: number,
): Promise<number[]> {
  await records.preload('pages', listed)
  const levels = new Map(listed.map((uid) => [uid, 0]))
  for (const [uid, level] of levels) {
    if (level >= depth) break
    // A hidden page may have visible ones below it.
    for (const page of await records.subpages(uid, { ...AS_STORED, includeHidden: true })) {
      if (!levels.has(Number(page.uid))) levels.set(Number(page.uid), level + 1)
    }
  }

  const visible: number[] = []
  for (const uid of levels.keys()) {
    if (uid === 0 || (await records.get('pages', uid, AS_STORED))) visible.push(uid)
  }
  return visible
}
