import type { Purpose } from '../dialects/dialect.ts'

const SELECT = /^[\s(]*select\b/i
const WITH = /^\s*with\b/i
const CHANGE = /\b(?:insert|update|delete|replace|merge)\b(?!\s*\()/i

/** When in doubt it says `write`, which is never wrong, but may have to wait. */
export function purposeOf(sql: string): Purpose {
  return SELECT.test(sql) || (WITH.test(sql) && !CHANGE.test(sql)) ? 'read' : 'write'
}
