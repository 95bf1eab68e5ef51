import type { BoundSql, Link } from '../dialects/dialect.ts'
import type { Transaction } from './transaction.ts'

/** Releasing a savepoint releases all later ones, so in a batch this many share one statement. */
const SAVEPOINTS_PER_RELEASE = 32

/** How an inner transaction ends. */
interface Savepoint {
  /** What to run if it ends well. */
  readonly release?: string | undefined
  /** How many savepoints its parent has then. */
  readonly unreleased: number
  /** What takes back its writes, and no others. */
  undo(): BoundSql[]
}

/** Prepares for the next transaction inside `parent`. In a batch, many of them share a savepoint. */
export async function takeSavepoint(parent: Transaction, link: Link): Promise<Savepoint> {
  const { batch, depth, unreleased } = parent
  const nameAt = (place: number): string => `SAVEPOINT level_${depth + 1}_${place}`
  const redo = unreleased > 0 ? batch?.redoLog.writesSinceSavepoint(parent) : undefined
  if (redo) return { unreleased, undo: () => [[`ROLLBACK TO ${nameAt(unreleased - 1)}`, []], ...redo()] }

  const name = nameAt(unreleased)
  await link.run(name, [])
  batch?.redoLog.begin(parent)
  const next = batch ? (unreleased + 1) % SAVEPOINTS_PER_RELEASE : 0
  return {
    release: next === 0 ? `RELEASE ${nameAt(0)}` : undefined,
    unreleased: next,
    undo: () => [
      [`ROLLBACK TO ${name}`, []],
      [`RELEASE ${name}`, []],
    ],
  }
}
