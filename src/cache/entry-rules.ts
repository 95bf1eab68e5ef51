import { rejectUnknownOptions, UsageError } from '../base/errors/index.ts'
import { checkLifetime, checkTags } from './check-names.ts'

const MAX_SECONDS = 365 * 24 * 60 * 60

/** How long an entry is good. */
export interface EntryOptions {
  /** In seconds, a year at most. `0` keeps nothing. Default: the option `cache.ttl`, which is a day. */
  readonly ttl?: number | undefined
  /** Flushing any of them removes the entry. */
  readonly tags?: readonly string[] | undefined
}

/** Throws unless these are the options of an entry. */
export function checkEntryOptions(options: EntryOptions): void {
  if (typeof options !== 'object' || options === null) {
    const message = `A cache entry's options must be an object, such as { ttl: 60 }, not ${typeof options}.`
    throw new UsageError(8007, message, {})
  }
  rejectUnknownOptions('A cache entry', options, ['ttl', 'tags'])
  if (options.ttl !== undefined) checkLifetime(options.ttl)
  if (options.tags !== undefined) checkTags(options.tags)
}

/** The tags and the lifetime of an entry that is being made. They can only become stricter. */
export class EntryRules {
  readonly #tags = new Set<string>()
  #expires = Date.now() + MAX_SECONDS * 1000
  #isCacheable = true
  readonly #copies: EntryRules[] = []

  get tags(): readonly string[] {
    return [...this.#tags]
  }

  /** In milliseconds since 1970. */
  get expires(): number {
    return this.#expires
  }

  get isCacheable(): boolean {
    return this.#isCacheable
  }

  /** @internal The copy that began last, or these rules. All that get tags now have got those that it has. */
  get newest(): EntryRules {
    return this.#copies.at(-1) ?? this
  }

  addTags(tags: readonly string[]): this {
    checkTags(tags)
    this.#tighten(tags, Number.POSITIVE_INFINITY)
    return this
  }

  /** The entry ends `seconds` from now at the latest. */
  limitLifetime(seconds: number): this {
    checkLifetime(seconds)
    this.#tighten([], Date.now() + Math.ceil(seconds * 1000))
    return seconds === 0 ? this.disable() : this
  }

  /** The result is neither stored nor given to others who wait for the same key. */
  disable(): this {
    this.#isCacheable = false
    return this
  }

  /** Takes on the rules of something that the entry contains. */
  include(part: Pick<EntryRules, 'tags' | 'expires' | 'isCacheable'>): this {
    this.#tighten(part.tags, part.expires)
    return part.isCacheable ? this : this.disable()
  }

  /** @internal Gives `copy` the tags and lifetimes that these rules are given while `work` runs. */
  async copyTo<Result>(copy: EntryRules, work: () => Result | Promise<Result>): Promise<Result> {
    this.#copies.push(copy)
    try {
      return await work()
    } finally {
      this.#copies.splice(this.#copies.indexOf(copy), 1)
    }
  }

  #tighten(tags: readonly string[], expires: number): void {
    for (const tag of tags) this.#tags.add(tag)
    this.#expires = Math.min(this.#expires, expires)
    for (const copy of this.#copies) copy.#tighten(tags, expires)
  }
}
