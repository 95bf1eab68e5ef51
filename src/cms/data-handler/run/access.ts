import { DataHandlerError, type Subject } from '../data-handler-error.ts'
import { homePageOf, type PageTree } from '../records/page-tree.ts'
import type { Table } from '../records/table.ts'
import type { StoredRecord, User } from '../types.ts'

/** What a user may write. Each check throws when the right is missing. */
export class Access {
  readonly #user: User
  readonly #pages: PageTree
  readonly #workspace: number

  constructor(user: User, pages: PageTree, workspace: number) {
    this.#user = user
    this.#pages = pages
    this.#workspace = workspace
  }

  checkTable(table: Table, record: Subject['record']): void {
    const details = { table: table.name, record, reason: 'forbidden' } as const
    if (this.#workspace !== 0 && !table.versioned) {
      throw new DataHandlerError(9410, 'This table has no drafts. Change it in the live workspace.', details)
    }
    if (this.#user.admin === true) return
    if (!this.#user.tables.includes(table.name)) {
      throw new DataHandlerError(9411, 'The user may not write this table. Add it to user.tables.', details)
    }
    if (this.#user.workspaces?.includes(this.#workspace) === false) {
      const problem = `The user may not write in workspace ${this.#workspace}. Add it to user.workspaces.`
      throw new DataHandlerError(9412, problem, details)
    }
  }

  async checkPage(uid: number, subject: Subject): Promise<void> {
    const user = this.#user
    if (user.admin === true || user.pages.includes(0)) return
    if ((await this.#pages.rootline(uid)).some((page) => user.pages.includes(page.uid))) return
    const problem = `Page ${uid} is outside the user's page trees. Add it, or a page above it, to user.pages.`
    throw new DataHandlerError(9413, problem, { ...subject, reason: 'forbidden' })
  }

  async checkRecord(table: Table, record: StoredRecord): Promise<void> {
    this.checkTable(table, record.uid)
    await this.checkPage(homePageOf(table, record), { table: table.name, record: record.uid })
  }
}
