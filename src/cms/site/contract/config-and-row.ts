import type { TypoScriptTree } from '../../../languages/typoscript/index.ts'

/** A branch of TypoScript: `a` is a value, and `a.` its children. */
export type Config = TypoScriptTree

/** A record's values by field name. */
export type Row = Record<string, unknown>
