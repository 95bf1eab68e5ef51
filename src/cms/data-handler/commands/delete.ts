import { randomUUID } from 'node:crypto'
import { deleteRecord } from '../writing/delete-record.ts'
import type { Command } from './command.ts'

/** Deletes a record and what depends on it. A record that is gone already is no error. */
export const deleteCommand: Command = (run, table, uid) => deleteRecord(run, table, uid, randomUUID())
