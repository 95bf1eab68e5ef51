export { Cache, type Obtained, type Recipe } from './cache.ts'
export { type Entry, parseEntry } from './entry.ts'
export { checkEntryOptions, EntryRules } from './entry-rules.ts'
export * from './public.ts'
