import { DataHandlerError } from '../data-handler-error.ts'
import { isMap } from '../maps/maps.ts'
import type { Table } from '../records/table.ts'
import type { Run } from '../run/run.ts'
import type { Fields } from '../types.ts'

/** Carries out one entry of a command map. */
export type Command = (run: Run, table: Table, uid: number, value: unknown) => Promise<void>

/** The value of `move` and `copy`: a target, or `{ target, update }`. */
export function readPaste(table: Table, uid: number, value: unknown): { target: unknown; update?: Fields } {
  if (!isMap(value)) return { target: value }
  const { action = 'paste', target, update = {}, ...unknown } = value
  if (action !== 'paste' || !isMap(update) || Object.keys(unknown).length > 0) {
    const problem = "Give a target, or { action: 'paste', target, update: { field: value } }."
    throw new DataHandlerError(9430, problem, { table: table.name, record: uid, reason: 'invalid' })
  }
  return Object.keys(update).length > 0 ? { target, update } : { target }
}

/** Makes a command whose value is 1, so that `delete: false` cannot delete. */
export function switchedOn(command: Command): Command {
  return (run, table, uid, value) => {
    if (value === 1 || value === true || value === '1') return command(run, table, uid, value)
    const problem = 'This command takes the value 1. Leave it out to do nothing.'
    throw new DataHandlerError(9431, problem, { table: table.name, record: uid, reason: 'invalid' })
  }
}
