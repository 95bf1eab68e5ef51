import { type Answer, HEADER, type LoaderPlan } from './plan.ts'

/** Of each source or build that this document has met. */
const versions: Record<string, string> = {}

export const noteVersions = (plan: LoaderPlan): unknown => Object.assign(versions, plan[3]?.versions)

/** A cache may bring the old page again, and a fragment that loads by itself would then reload it without end. */
const isFirstTry = (attempt: string): boolean => {
  try {
    if (sessionStorage[HEADER] === attempt) return false
    sessionStorage[HEADER] = attempt
  } catch {}
  return true
}

/**
 * Resolves unless the answer is from another release than this document. Then the browser loads a new document:
 * the answer's own with `goesThere`, or else the one that it shows.
 */
export const requireSameRelease = async ({ plan, url }: Answer, goesThere?: unknown): Promise<void> => {
  const changed = Object.entries(plan[3]?.versions ?? {}).find(
    ([id, version]) => (versions[id] ?? version) !== version,
  )
  if (changed && isFirstTry(`${[url, changed, versions[changed[0]]]}`)) {
    if (goesThere) location.assign(url)
    else location.reload()
    await new Promise(() => {})
  }
  noteVersions(plan)
}
