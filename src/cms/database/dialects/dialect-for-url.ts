import { ConfigurationError } from '../../../base/errors/index.ts'
import type { Dialect } from './dialect.ts'
import { mysql } from './mysql.ts'
import { postgres } from './postgres.ts'
import { sqlite } from './sqlite.ts'

export function dialectForUrl(url: unknown): Dialect {
  if (typeof url === 'string') {
    if (/^sqlite:(?!\/*$)/.test(url)) return sqlite
    if (/^postgres(ql)?:\/\//.test(url)) return postgres
    if (/^(mysql|mariadb):\/\//.test(url)) return mysql
  }
  // The URL stays out of the message, as it may hold a password.
  const message =
    'The option "url" of createDatabase must be sqlite:<file>, sqlite::memory:, postgres://… or mysql://….'
  throw new ConfigurationError(9002, message, { option: 'url' })
}
