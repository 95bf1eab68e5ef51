/** How many flushed tags a built-in store remembers. A render that outlasts more is not stored. */
export const REMEMBERED_FLUSHES = 10_000

/** What a store knows about a key at one moment. */
export interface Lookup {
  readonly text: string | undefined
  /** A number that rises with each flush. */
  readonly clock: number
}

/** How to keep a text. */
export interface WriteOptions {
  /** A whole number above 0. */
  readonly milliseconds: number
  readonly tags: readonly string[]
  /** A `clock` from `get`. If one of the tags has been flushed since, nothing may be written. */
  readonly since?: number | undefined
}

/** Where a cache keeps its texts. Deleting a key and emptying the cache are flushes of tags that the cache adds. */
export interface CacheStore {
  get(key: string): Promise<Lookup>
  set(key: string, text: string, options: WriteOptions): Promise<void>
  /** Removes every entry that has one of the tags. */
  flush(tags: readonly string[]): Promise<void>
  /** @internal Gives a function that tells, after a later `get`, the clock of this moment or an earlier one. */
  mark?(): () => number
  close?(): Promise<void>
}
