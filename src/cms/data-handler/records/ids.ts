/** Whether `value` fits the integer columns that hold uids, languages and workspaces. 0 does. */
export function isId(value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < 2 ** 31
}

export function isNewId(id: string): boolean {
  return id.startsWith('NEW')
}
