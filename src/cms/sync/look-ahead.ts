import { type Fields, readAhead } from '../data-handler/index.ts'
import { isRelation } from '../database/index.ts'
import { findMappings, type Mapping } from './find-mappings.ts'
import { isRemoteId, isUid, splitLanguage } from './remote-id.ts'
import type { SyncContext } from './sync-context.ts'

/** An operation that is about to run, as far as it is known before listeners and transformations. */
export interface Upcoming {
  readonly table: string
  readonly remoteId: string
  readonly data: Fields
}

/** Looking ahead takes some statements, which fewer operations would not earn back. */
const FEWEST_OPERATIONS = 3
/** What waits beyond this many operations is read when its turn comes. */
const MOST_OPERATIONS = 2000

/**
 * Reads in a few statements what the operations, and all that waits for them, would read one by one. It is only a
 * guess: what it misses is read later, and it leaves wrong input for the operation to refuse.
 */
export async function lookAhead(context: SyncContext, operations: readonly Upcoming[]): Promise<void> {
  if (operations.length < FEWEST_OPERATIONS) return
  const arriving = await arrivalsOf(context, operations)
  if (arriving.length === 0) return
  await readTargets(context, arriving)
  await readReferrers(context, idsOf(arriving))
}

/** The operations that bring a record for the first time, and those that wait for these. */
async function arrivalsOf(context: SyncContext, operations: readonly Upcoming[]): Promise<Upcoming[]> {
  const arriving = new Map<string, Upcoming>()
  for (let next = operations; next.length > 0 && arriving.size < MOST_OPERATIONS; ) {
    const mappings = await mappingsOf(context, idsOf(next))
    const fresh = next.slice(0, MOST_OPERATIONS).filter(({ remoteId }) => {
      const mapping = mappings.get(remoteId)
      return !arriving.has(remoteId) && !(mapping?.record && mapping.hash)
    })
    for (const operation of fresh) arriving.set(operation.remoteId, operation)
    next = await context.deferred.waitingFor(idsOf(fresh))
  }
  await context.deferred.readAhead([...arriving.keys()])
  return [...arriving.values()]
}

/** The pages, originals and related records that the operations name. */
async function readTargets(context: SyncContext, operations: readonly Upcoming[]): Promise<void> {
  const { database, storagePid } = context
  const named = operations.flatMap(({ table, remoteId, data }) => {
    const columns = database.schema.tables.get(table)?.columns
    const related = Object.keys(data).filter((field) => {
      const column = columns?.get(field)
      return column !== undefined && isRelation(column)
    })
    return [data.pid ?? storagePid, splitLanguage(remoteId).plain, ...related.flatMap((field) => data[field])]
  })
  const mappings = await mappingsOf(context, [...new Set(named)].filter(isRemoteId))
  const recordOf = (id: unknown): Mapping['record'] => (isRemoteId(id) ? mappings.get(id)?.record : undefined)
  for (const table of new Set(operations.map((operation) => operation.table))) {
    const own = operations.filter((operation) => operation.table === table)
    const originals = own.flatMap(({ remoteId }) => recordOf(splitLanguage(remoteId).plain) ?? [])
    const pages = own.map(({ data: { pid = storagePid } }) => (isUid(pid) ? pid : recordOf(pid)?.uid))
    await readAhead(database, table, {
      uids: originals.map(({ uid }) => uid),
      pids: [...pages, ...originals.map(({ pid }) => pid)].filter(isUid),
    })
  }
}

/** The records that named the arriving ones too early, and will be written again. */
async function readReferrers(context: SyncContext, arriving: readonly string[]): Promise<void> {
  const relations = await context.relations.naming(arriving)
  const referrers = [...new Set(idsOf(relations))].slice(0, MOST_OPERATIONS)
  const targets = await context.relations.targetsOf([...referrers, ...arriving])
  await mappingsOf(context, targets)
  const owners = [...(await mappingsOf(context, referrers)).values()]
  for (const table of new Set(owners.map((owner) => owner.table))) {
    const uids = owners.filter((owner) => owner.table === table).map(({ uid }) => uid)
    await readAhead(context.database, table, { uids })
  }
}

function mappingsOf({ database }: SyncContext, remoteIds: readonly string[]): Promise<Map<string, Mapping>> {
  return findMappings(database, remoteIds, { lenient: true })
}

function idsOf(items: readonly { remoteId: string }[]): string[] {
  return items.map(({ remoteId }) => remoteId)
}
