import { DataHandlerError, type Subject } from '../data-handler-error.ts'
import type { PageTree } from '../records/page-tree.ts'
import { isDeleted, type Table } from '../records/table.ts'
import type { Run } from '../run/run.ts'
import type { Position } from './sorting.ts'

/** Reads a `pid` or a command's target, and checks that the user may put a record of this table there. */
export async function resolvePosition(
  run: Run,
  table: Table,
  target: unknown,
  subject: Subject,
): Promise<Position> {
  if (typeof target !== 'number' && typeof target !== 'string') {
    const problem =
      'The position is missing. Give the uid of a page, or the negated uid of the record to follow.'
    throw new DataHandlerError(9420, problem, { ...subject, reason: 'invalid' })
  }
  const text = String(target)
  const after = text.startsWith('-')
    ? await run.records.existing(table, run.uidOf(text.slice(1), table.name, subject), { subject })
    : undefined
  const pid = after ? after.pid : run.uidOf(text, 'pages', subject)
  await run.access.checkPage(pid, subject)
  await checkPage(run, table, pid, subject)
  return { pid, after }
}

/** Throws unless the page exists and can hold records of the table. */
export async function checkPage(run: Run, table: Table, pid: number, subject: Subject): Promise<void> {
  if ((table.ctrl.rootLevel ?? 0) === (pid === 0 ? 0 : 1)) {
    const problem =
      pid === 0 ? 'This table is not allowed on pid 0. Give a page.' : 'This table is allowed only on pid 0.'
    throw new DataHandlerError(9421, problem, { ...subject, reason: 'invalid' })
  }
  if (pid === 0) return
  const page = await run.pages.find(pid)
  if (page === undefined || isDeleted(run.table('pages'), page)) {
    const problem = `Page ${pid} does not exist in this workspace, or is deleted. Create, publish or undelete it first.`
    throw new DataHandlerError(9422, problem, { ...subject, reason: 'missing' })
  }
  if (page.l10n_parent) {
    const problem = `Page ${pid} is a translation. Put records on its original, page ${page.l10n_parent}.`
    throw new DataHandlerError(9423, problem, { ...subject, reason: 'invalid' })
  }
}

/** Throws when `pid` is the page itself or lies below it. */
export async function checkNotInside(pages: PageTree, uid: number, pid: number): Promise<void> {
  if ((await pages.rootline(pid)).some((page) => page.uid === uid)) {
    const problem = `A page cannot lie inside itself. Choose a target other than page ${pid}.`
    throw new DataHandlerError(9424, problem, {
      table: 'pages',
      record: uid,
      field: 'pid',
      reason: 'invalid',
    })
  }
}
