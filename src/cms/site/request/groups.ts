/** What `fe_group` has beside the ids of real groups. */
const EVERYONE = 0
const GUEST = -1
const ANY_LOGIN = -2

/** All groups of a visitor, in one order for cache keys. A guest has no `ids`. */
export function visitorGroups(ids?: readonly number[]): number[] {
  if (ids === undefined) return [EVERYONE, GUEST]
  return [EVERYONE, ANY_LOGIN, ...[...new Set(ids)].sort((a, b) => a - b)]
}

export function isLoggedIn(groups: readonly number[]): boolean {
  return groups.includes(ANY_LOGIN)
}
