import { discardDrafts, draftsBelow } from '../workspaces/drafts.ts'
import { publishDrafts } from '../workspaces/publish.ts'
import type { Command } from './command.ts'

/** Makes the drafts of a record, and of what depends on it, live. */
export const publish: Command = async (run, table, uid) =>
  publishDrafts(run, await draftsBelow(run, table, uid))

/** Throws away the drafts of a record, and of what depends on it. */
export const discard: Command = async (run, table, uid) =>
  discardDrafts(run, await draftsBelow(run, table, uid))
