import { inBatches } from '../cms/data-handler/index.ts'
import type { Database } from '../cms/database/index.ts'
import type { OperationResult, RecordSync, Waiting } from '../cms/sync/index.ts'

const MOST_NOTES = 20

/** How many operations had which outcome. */
export function totalsOf(results: readonly OperationResult[]): string {
  const totals = new Map<string, number>()
  for (const { outcome } of results) totals.set(outcome, (totals.get(outcome) ?? 0) + 1)
  return `${[...totals].map(([outcome, total]) => `${total} ${outcome}`).join(', ') || 'Nothing to do'}.\n`
}

/** A line for each record of the run that visitors will not see yet. */
export async function notesOn(
  results: readonly OperationResult[],
  sync: RecordSync,
  database: Database,
): Promise<string> {
  const sent = new Set(results.map(({ remoteId }) => originalOf(remoteId)))
  const waiting = (await sync.findWaiting()).filter(({ remoteId }) => sent.has(originalOf(remoteId)))
  const hidden = await newHiddenPages(results, database)
  const notes = [
    waiting.map(describeWaiting),
    hidden.map(({ remoteId }) => `The new page "${remoteId}" is hidden. Send "hidden": 0 to show it.`),
  ]
  return notes
    .flatMap(shortened)
    .map((line) => `${line}\n`)
    .join('')
}

function originalOf(remoteId: string): string {
  return remoteId.replace(/\|\|\|l\d+$/, '')
}

function describeWaiting({ remoteId, field, waitsFor, error }: Waiting): string {
  const subject = field === undefined ? `"${remoteId}"` : `The field ${field} of "${remoteId}"`
  if (error !== undefined) return `${subject} failed when "${waitsFor}" arrived: ${error}`
  return `${subject} waits for "${waitsFor}", and is written when that arrives.`
}

async function newHiddenPages(
  results: readonly OperationResult[],
  database: Database,
): Promise<OperationResult[]> {
  const created = results.filter(({ table, outcome }) => table === 'pages' && outcome === 'created')
  const hidden = new Set<unknown>()
  for (const some of inBatches(created)) {
    const query = database.getQueryBuilderForTable('pages').select('uid').from('pages')
    query.getRestrictions().removeAll()
    const expr = query.expr()
    query.where(
      expr.in(
        'uid',
        some.map(({ uid }) => Number(uid)),
      ),
      expr.eq('hidden', 1),
    )
    for (const uid of (await query.executeQuery()).fetchFirstColumn()) hidden.add(uid)
  }
  return created.filter(({ uid }) => hidden.has(uid))
}

function shortened(lines: readonly string[]): readonly string[] {
  if (lines.length <= MOST_NOTES) return lines
  return [
    ...lines.slice(0, MOST_NOTES),
    `And ${(lines.length - MOST_NOTES).toLocaleString('en')} more like these.`,
  ]
}
