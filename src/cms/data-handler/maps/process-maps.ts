import { didYouMean } from '../../../base/errors/index.ts'
import { COMMANDS } from '../commands/index.ts'
import { inheritRelations } from '../copying/inherit-relations.ts'
import { DataHandlerError } from '../data-handler-error.ts'
import { resolvePosition } from '../positions/positions.ts'
import { placeAt } from '../positions/sorting.ts'
import { isNewId } from '../records/ids.ts'
import type { RecordOperation } from '../run/listeners.ts'
import type { Run } from '../run/run.ts'
import type { CommandMap, DataMap } from '../types.ts'
import { createRecord, updateRecord } from '../writing/write-record.ts'
import { entriesOf, inCreationOrder, type MapEntry } from './maps.ts'

/** Creates and updates records: pages first, as the others may lie on them, and relations last. */
export async function processDataMap(run: Run, data: DataMap): Promise<void> {
  const isPage = ({ table }: MapEntry): number => Number(table.name === 'pages')
  const done: RecordOperation[] = []
  for (const entry of inCreationOrder(entriesOf(run, data).sort((a, b) => isPage(b) - isPage(a)))) {
    const { table, values } = entry
    const id = isNewId(entry.id)
      ? entry.id
      : run.uidOf(entry.id, table.name, { table: table.name, record: entry.id })
    const operation = {
      table: table.name,
      id,
      operation: typeof id === 'string' ? 'new' : 'update',
      value: values,
    }
    await run.database.pause()
    run.access.checkTable(table, id)
    if (!run.listeners.beforeOperation(operation)) continue
    if (typeof id === 'string') await create(run, entry)
    else await updateRecord(run, table, id, values)
    inheritRelations(run, table, run.uidOf(entry.id, table.name, { table: table.name, record: id }))
    done.push(operation)
  }
  await run.finish()
  for (const operation of done) {
    run.listeners.afterOperation(operation)
    await run.database.pause()
  }
}

export async function processCommandMap(run: Run, commands: CommandMap): Promise<void> {
  for (const { table, id, values } of entriesOf(run, commands)) {
    const uid = run.uidOf(id, table.name, { table: table.name, record: id })
    await run.database.pause()
    run.access.checkTable(table, uid)
    for (const [name, value] of Object.entries(values)) {
      const command = COMMANDS.get(name)
      if (command === undefined) {
        const problem = `There is no command "${name}". There are: ${[...COMMANDS.keys()].join(', ')}.${didYouMean(name, COMMANDS.keys())}`
        throw new DataHandlerError(9460, problem, { table: table.name, record: uid, reason: 'unknown' })
      }
      const operation = { table: table.name, id: uid, operation: name, value }
      if (!run.listeners.beforeOperation(operation)) continue
      await command(run, table, uid, value)
      await run.finish()
      run.listeners.afterOperation(operation)
    }
  }
}

async function create(run: Run, { table, id, values }: MapEntry): Promise<void> {
  const subject = { table: table.name, record: id }
  if (run.newRecords.has(id)) {
    const problem = 'Another record has this NEW id. Give each its own, across tables too.'
    throw new DataHandlerError(9461, problem, { ...subject, reason: 'invalid' })
  }
  const { pid, ...given } = values
  const position = await resolvePosition(run, table, pid, { ...subject, field: 'pid' })
  const { uid } = await createRecord(run, table, { id, given, base: await placeAt(run, table, position) })
  run.newRecords.set(id, { table: table.name, uid })
  run.handler.substNEWwithIDs[id] = uid
}
