import { LRUCache } from 'lru-cache'
import { type CacheStore, type Lookup, REMEMBERED_FLUSHES, type WriteOptions } from './cache-store.ts'

const DEFAULT_MAX_BYTES = 64 * 1024 * 1024
/** A generous guess at what a tag costs in the index, apart from its text. */
const BYTES_PER_TAG = 250

interface Stored {
  readonly text: string
  readonly tags: readonly string[]
}

/** Keeps entries in this process. Past `maxBytes`, which covers the index of tags too, the least recently used go. */
export class MemoryStore implements CacheStore {
  readonly #entries: LRUCache<string, Stored>
  readonly #keysByTag = new Map<string, Set<string>>()
  /** The clock of each tag's last flush, oldest first. */
  readonly #flushes = new Map<string, number>()
  #clock = 0
  #forgottenUntil = 0

  constructor({ maxBytes = DEFAULT_MAX_BYTES }: { maxBytes?: number | undefined } = {}) {
    this.#entries = new LRUCache({
      maxSize: maxBytes,
      sizeCalculation: sizeOf,
      dispose: ({ tags }, key) => this.#unindex(key, tags),
    })
  }

  /** How much it holds now. */
  get usage(): { entries: number; bytes: number; tags: number } {
    return { entries: this.#entries.size, bytes: this.#entries.calculatedSize, tags: this.#keysByTag.size }
  }

  async get(key: string): Promise<Lookup> {
    return { text: this.#entries.get(key)?.text, clock: this.#clock }
  }

  async set(key: string, text: string, { milliseconds, tags, since }: WriteOptions): Promise<void> {
    if (since !== undefined && this.#isFlushedSince(since, tags)) return
    this.#entries.set(key, { text, tags }, { ttl: milliseconds })
    if (!this.#entries.has(key)) return
    for (const tag of tags) this.#keysByTag.set(tag, (this.#keysByTag.get(tag) ?? new Set<string>()).add(key))
  }

  async flush(tags: readonly string[]): Promise<void> {
    this.#clock++
    for (const tag of tags) {
      for (const key of this.#keysByTag.get(tag) ?? []) this.#entries.delete(key)
      this.#flushes.delete(tag)
      this.#flushes.set(tag, this.#clock)
    }
    for (const [tag, clock] of this.#flushes) {
      if (this.#flushes.size <= REMEMBERED_FLUSHES) break
      this.#flushes.delete(tag)
      this.#forgottenUntil = clock
    }
  }

  /** @internal */
  mark(): () => number {
    const clock = this.#clock
    return () => clock
  }

  #isFlushedSince(since: number, tags: readonly string[]): boolean {
    return since < this.#forgottenUntil || tags.some((tag) => (this.#flushes.get(tag) ?? 0) > since)
  }

  #unindex(key: string, tags: readonly string[]): void {
    for (const tag of tags) {
      const keys = this.#keysByTag.get(tag)
      keys?.delete(key)
      if (keys?.size === 0) this.#keysByTag.delete(tag)
    }
  }
}

/** A character takes two bytes at most. */
function sizeOf({ text, tags }: Stored, key: string): number {
  return tags.reduce((sum, tag) => sum + BYTES_PER_TAG + 2 * tag.length, 2 * (key.length + text.length) + 1)
}
