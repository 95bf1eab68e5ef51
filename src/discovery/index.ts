export type * from './entry.ts'
export { EntryFinder } from './entry-finder.ts'
