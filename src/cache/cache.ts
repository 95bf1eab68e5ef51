import type { Logger } from '../base/errors/index.ts'
import { ContextValue } from '../events/index.ts'
import { checkKey, checkTags } from './check-names.ts'
import { type Entry, parseEntry, writeEntry } from './entry.ts'
import { checkEntryOptions, type EntryOptions, EntryRules } from './entry-rules.ts'
import { GuardedStore } from './guarded-store.ts'
import { type Moment, RunningRender } from './running-render.ts'
import { EVERYTHING, keyTag, userTag } from './store-tags.ts'
import type { CacheStore } from './stores/cache-store.ts'
import { MemoryStore } from './stores/memory-store.ts'

/** How to make a value, and how to know a stored one. */
export interface Recipe<Value> {
  render(rules: EntryRules): Value | Promise<Value>
  /** A stored value that it refuses is a miss. */
  accepts?(value: unknown): boolean
  parse?(text: string): Entry | undefined
  /** The rules of the render that asks, for callers that know it better than the asynchronous context does. */
  readonly within?: EntryRules | undefined
  /** When the request began. `render` may use what was read since, so a later flush concerns it. */
  readonly since?: Moment | undefined
  /** The key of which this entry is a variant. Deleting that one removes this too. */
  readonly variantOf?: string | undefined
}

/** An entry, and how it was come by. */
export interface Obtained<Value> extends Entry<Value> {
  /** The caller's own `render` did not run. */
  readonly isHit: boolean
  readonly isCacheable: boolean
}

/**
 * JSON values by key, with lifetimes and tags. While its store is down, it misses and warns.
 *
 * @example
 * const news = await pw.cache.remember('news', { ttl: 60, tags: ['news'] }, () => loadNews())
 * await pw.cache.flushByTag('news')
 */
export class Cache {
  /** @internal Such a cache cannot be reached from another process. */
  readonly isInMemory: boolean
  readonly #store: GuardedStore
  readonly #ttl: number
  readonly #running = new Map<string, RunningRender>()
  readonly #renderOf = new WeakMap<EntryRules, RunningRender>()
  readonly #context = new ContextValue<RunningRender>()
  #flushes = 0

  /** @internal */
  constructor(store: CacheStore, ttl: number, logger: Logger) {
    this.#store = new GuardedStore(store, logger)
    this.#ttl = ttl
    this.isInMemory = store instanceof MemoryStore
  }

  /** A copy of the value, or `undefined`. */
  async get<Value = unknown>(key: string): Promise<Value | undefined> {
    checkKey(key)
    return open<Value>((await this.#store.get(key))?.text, {})?.value
  }

  /** @internal For background work: it also asks a store that has just failed, and gives nothing if that is away. */
  async probe(key: string): Promise<{ readonly value: unknown } | undefined> {
    const lookup = await this.#store.get(key, { evenIfPaused: true })
    return lookup && { value: open(lookup.text, {})?.value }
  }

  async set(key: string, value: unknown, options: EntryOptions = {}): Promise<void> {
    checkKey(key)
    checkEntryOptions(options)
    const rules = this.#rulesFor(options)
    if (!rules.isCacheable) return this.delete(key)
    await this.#write(key, writeEntry({ value, tags: rules.tags, expires: rules.expires }), rules)
  }

  /** The stored value, or else what `render` gives. Simultaneous misses share one call of it. */
  async remember<Value>(
    key: string,
    options: EntryOptions,
    render: (rules: EntryRules) => Value | Promise<Value>,
  ): Promise<Value> {
    return (await this.obtain(key, options, { render })).value
  }

  async delete(key: string): Promise<void> {
    checkKey(key)
    await this.#flush([keyTag(key)])
  }

  /** Removes the entries with this tag. Like every flush, it rejects if the store could not do it. */
  flushByTag(tag: string): Promise<void> {
    return this.flushByTags([tag])
  }

  async flushByTags(tags: readonly string[]): Promise<void> {
    checkTags(tags)
    if (tags.length > 0) await this.#flush(tags.map(userTag))
  }

  /** Removes every entry. */
  flush(): Promise<void> {
    return this.#flush([EVERYTHING])
  }

  /** Ends the connection to the store, which would keep the process alive. */
  close(): Promise<void> {
    return this.#store.close()
  }

  /** @internal */
  get health(): { readonly failures: number; readonly isPaused: boolean; readonly isClosed: boolean } {
    return this.#store
  }

  /** @internal It costs no lookup. */
  now(): Moment {
    return { cache: this, flushes: this.#flushes, clock: this.#store.mark() }
  }

  /** @internal `remember`, with all that is known about the entry. */
  async obtain<Value>(key: string, options: EntryOptions, recipe: Recipe<Value>): Promise<Obtained<Value>> {
    checkKey(key)
    checkEntryOptions(options)
    const { text, clock } = (await this.#store.get(key)) ?? {}
    const stored = open<Value>(text, recipe)
    if (stored !== undefined) return stored

    const asker = (recipe.within && this.#renderOf.get(recipe.within)) ?? this.#context.get()
    const running = this.#running.get(key)
    const since = recipe.since ?? asker?.since
    const start = this.#clockAt(since, clock)
    const render = (role: Role): Promise<Obtained<Value>> =>
      this.#render({ key, options, recipe, clock: start, since, asker, role })
    if (asker !== undefined && running?.dependsOn(asker)) return render('nested')
    // Any flush may concern a running render, since its tags are not all known until it ends.
    if (running === undefined || running.clock !== clock) {
      return render(start === clock && !this.#hasFlushedSince(since) ? 'leader' : 'alone')
    }

    asker?.needs.add(running)
    const outcome = await running.outcome
    if (outcome === 'overdue') {
      if (this.#running.get(key) === running) this.#running.delete(key)
      return this.obtain(key, options, recipe)
    }
    return (outcome === 'private' ? undefined : open<Value>(outcome.text, recipe)) ?? render('alone')
  }

  /** The store's clock at a moment, given the one that it has now. Without one, nothing is stored. */
  #clockAt(moment: Moment | undefined, clock: number | undefined): number | undefined {
    if (clock === undefined || moment?.cache !== this) return clock
    const earlier = moment.clock()
    if (earlier !== undefined) return Math.min(earlier, clock)
    return this.#hasFlushedSince(moment) ? undefined : clock
  }

  #hasFlushedSince(moment: Moment | undefined): boolean {
    return moment?.cache === this && moment.flushes !== this.#flushes
  }

  async #render<Value>({
    key,
    options,
    recipe,
    clock,
    since,
    asker,
    role,
  }: Miss<Value>): Promise<Obtained<Value>> {
    const rules = this.#rulesFor(options)
    const running = new RunningRender(clock, since)
    this.#renderOf.set(rules, running)
    asker?.needs.add(running)
    if (role === 'leader' && rules.isCacheable) this.#running.set(key, running)
    try {
      const value = await this.#context.run(running, () => recipe.render(rules))
      const { tags, expires, isCacheable } = rules
      const text = writeEntry({ value, tags, expires })
      if (isCacheable && clock !== undefined && role !== 'nested')
        await this.#write(key, text, rules, clock, recipe.variantOf)
      running.finish(isCacheable ? { text } : 'private')
      // Read back, so that a miss gives just what a hit would.
      return { value: JSON.parse(text).value, tags, expires, isCacheable, isHit: false }
    } catch (error) {
      running.fail(error)
      throw error
    } finally {
      if (this.#running.get(key) === running) this.#running.delete(key)
    }
  }

  #rulesFor({ ttl = this.#ttl, tags = [] }: EntryOptions): EntryRules {
    return new EntryRules().addTags(tags).limitLifetime(ttl)
  }

  async #write(key: string, text: string, rules: EntryRules, since?: number, variantOf = key): Promise<void> {
    const milliseconds = rules.expires - Date.now()
    const tags = [EVERYTHING, keyTag(variantOf), ...rules.tags.map(userTag)]
    if (milliseconds > 0) await this.#store.set(key, text, { milliseconds, tags, since })
  }

  #flush(tags: readonly string[]): Promise<void> {
    // The store's clock would tell, but not while the store is down.
    this.#running.clear()
    this.#flushes++
    return this.#store.flush(tags)
  }
}

/** Others wait only for a `leader`. A render `nested` in one of its own key is not stored. */
type Role = 'leader' | 'alone' | 'nested'

interface Miss<Value> {
  readonly key: string
  readonly options: EntryOptions
  readonly recipe: Recipe<Value>
  readonly clock: number | undefined
  readonly since: Moment | undefined
  readonly asker: RunningRender | undefined
  readonly role: Role
}

function open<Value>(
  text: string | undefined,
  { parse = parseEntry, accepts }: Pick<Recipe<Value>, 'parse' | 'accepts'>,
): Obtained<Value> | undefined {
  const entry = text === undefined ? undefined : parse(text)
  if (entry === undefined || entry.expires <= Date.now() || accepts?.(entry.value) === false) return undefined
  const { value, tags, expires } = entry as Entry<Value>
  return { value, tags, expires, isHit: true, isCacheable: true }
}
