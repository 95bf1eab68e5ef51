import { isObject } from '../../../base/configuration/index.ts'
import { DataHandlerError, type Subject } from '../data-handler-error.ts'
import { isNewId } from '../records/ids.ts'
import type { Table } from '../records/table.ts'
import type { Run } from '../run/run.ts'
import type { Fields } from '../types.ts'

export interface MapEntry {
  readonly table: Table
  readonly id: string
  readonly values: Fields
}

export function isMap(value: unknown): value is Fields {
  return isObject(value) && !(value instanceof Map)
}

/** The records of a data map or a command map, in the order given. */
export function entriesOf(run: Run, map: Fields): MapEntry[] {
  return Object.entries(map).flatMap(([name, records]) => {
    const table = run.table(name)
    return Object.entries(asMap(records, { table: name })).map(([id, values]) => ({
      table,
      id,
      values: asMap(values, { table: name, record: isNewId(id) ? id : Number(id) || id }),
    }))
  })
}

/** Puts each new record after the one that its `pid` names. Those that name each other come last, and fail there. */
export function inCreationOrder(entries: readonly MapEntry[]): MapEntry[] {
  const waitingFor = new Map<string, MapEntry[]>(
    entries.filter(({ id }) => isNewId(id)).map(({ id }) => [id, []]),
  )
  const ordered: MapEntry[] = []
  for (const entry of entries) {
    const { pid } = entry.values
    const waiting = typeof pid === 'string' ? waitingFor.get(pid.replace(/^-/, '')) : undefined
    waiting?.push(entry)
    const ready = waiting ? [] : [entry]
    for (const next of ready) {
      ordered.push(next)
      for (const follower of waitingFor.get(next.id) ?? []) ready.push(follower)
      waitingFor.delete(next.id)
    }
  }
  return [...ordered, ...[...waitingFor.values()].flat()]
}

function asMap(value: unknown, subject: Subject): Fields {
  if (isMap(value)) return value
  const problem = 'An object is needed here, as in { table: { uid: { name: value } } }.'
  throw new DataHandlerError(9450, problem, { ...subject, reason: 'invalid' })
}
