/** PostgreSQL refuses to compare a uid with anything larger. */
const MAX_UID = 2 ** 31 - 1

/** Whether a record could have this uid. */
export function isUid(value: number): boolean {
  return Number.isInteger(value) && value > 0 && value <= MAX_UID
}

/** The uids in a comma list. Other items are left out. */
export function uidsIn(list: string): number[] {
  return list
    .split(',')
    .filter((item) => /^\s*\d+\s*$/.test(item))
    .map(Number)
    .filter(isUid)
}
