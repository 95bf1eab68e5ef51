import { ConfigurationError, rejectUnknownOptions } from '../../base/errors/index.ts'
import { isMap } from './maps/maps.ts'
import { isId } from './records/ids.ts'
import type { DataHandlerOptions, User } from './types.ts'

const OPTIONS = ['user', 'workspace', 'cache', 'events', 'languages', 'now', 'logger']

export function checkOptions(options: DataHandlerOptions): void {
  checkUser(options?.user)
  rejectUnknownOptions('DataHandler', options, OPTIONS)
  if (!isId(options.workspace ?? 0)) {
    const message = 'The workspace of a DataHandler is 0, for live, or a positive integer.'
    throw new ConfigurationError(9540, message, { workspace: options.workspace })
  }
}

/** Throws unless `user` says what it may write. */
export function checkUser(user: unknown): asserts user is User {
  const isValid =
    isMap(user) &&
    isId(user.uid ?? 0) &&
    (user.admin === true ||
      (isListOf(user.tables, (table) => typeof table === 'string') &&
        isListOf(user.pages, isId) &&
        isListOf(user.workspaces ?? [], isId)))
  if (!isValid) {
    const message =
      "DataHandler needs a user: { admin: true }, or a limited one such as { tables: ['tt_content'], pages: [1] }."
    throw new ConfigurationError(9541, message, {})
  }
  rejectUnknownOptions('The user', user, ['admin', 'uid', 'tables', 'pages', 'workspaces'])
}

function isListOf(value: unknown, test: (item: unknown) => boolean): boolean {
  return Array.isArray(value) && value.every(test)
}
