export type * from './entry.ts'
export { EntryFinder, type EntryFinderOptions } from './entry-finder.ts'
