import type { Row } from '../contract/index.ts'
import { parseQuery, pathOf } from './parse-query.ts'

/** The values that may be part of a cache key, by parameter: a list, or the highest whole number. */
export type CachedQuery = Readonly<Record<string, readonly string[] | number>>

/** An argument that a route enhancer has read from the path. */
export interface PathValue {
  readonly name: string
  readonly value: string
  /** No mapper stands behind it, so the visitor chose it. */
  readonly isFree: boolean
}

const MAX_PARAMETERS = 1000

/** Stands for the whole query among the names that were read. No parameter has an empty name. */
const EVERYTHING = ''

/**
 * What a visitor sent, and what of it was read. A value is *declared* if the site lists it, and then joins the cache
 * key. Any other is *arbitrary*: whatever read it must not be stored.
 */
export class VisitorInput {
  /** Reading these is not noted. */
  values: Row
  readonly text: string
  /** The declared parameters, in one spelling. */
  cacheKey: string
  /** Of the values, those that the path gave, by their full names. */
  pathValues: Readonly<Record<string, string>> = {}
  /** There is no end to paths like this one, so nothing may be stored under it. */
  hasArbitraryPath = false
  /** Once true, the value may be anywhere: in a register, a variable or a cache key. */
  hasReadArbitraryValue = false
  readonly #arbitrary = new Set<string>()
  readonly #read = new Set<string>()
  readonly #sent: readonly (readonly [string, string])[]
  readonly #declared: CachedQuery

  constructor(url: URL, declared: CachedQuery) {
    this.#sent = [...url.searchParams].slice(0, MAX_PARAMETERS)
    this.#declared = declared
    this.values = parseQuery(this.#sent)
    this.text = url.search.slice(1)
    const kept = new URLSearchParams()
    for (const [name, value] of this.#sent) {
      if (isDeclared(declared, name, value) && !kept.has(name)) kept.set(name, value)
      else this.#arbitrary.add(pathOf(name)[0])
    }
    kept.sort()
    this.cacheKey = kept.toString()
    if (this.text !== this.cacheKey) this.#arbitrary.add(EVERYTHING)
  }

  /** Adds what the path gave. It beats the query. `isLoose`: endless other paths give the same. */
  addPath(values: readonly PathValue[], isLoose: boolean): void {
    const kept = new URLSearchParams()
    for (const { name, value, isFree } of values) {
      if (!isFree || isDeclared(this.#declared, name, value)) kept.set(name, value)
      else this.#arbitrary.add(pathOf(name)[0])
    }
    const pairs = values.map(({ name, value }) => [name, value] as const)
    this.values = parseQuery([...this.#sent, ...pairs])
    this.pathValues = Object.fromEntries(pairs)
    this.cacheKey += `/${kept}`
    this.hasArbitraryPath = isLoose || kept.size < values.length
    if (this.hasArbitraryPath) this.#arbitrary.add(EVERYTHING)
  }

  get namesRead(): string[] {
    return [...this.#read]
  }

  /** Notes that a parameter was read, or the whole query. Says whether this visitor's value is arbitrary. */
  noteRead(name = EVERYTHING): boolean {
    this.#read.add(name)
    return this.#arbitrary.has(name)
  }

  /** Whether a page that read these parameters, and found nothing arbitrary, would find the same now. */
  isServedBy(namesRead: readonly string[]): boolean {
    return !namesRead.some((name) => this.#arbitrary.has(name))
  }
}

function isDeclared(declared: CachedQuery, name: string, value: string): boolean {
  const allowed = Object.hasOwn(declared, name) ? declared[name] : undefined
  if (typeof allowed === 'number') return /^(0|[1-9]\d*)$/.test(value) && Number(value) <= allowed
  return allowed?.includes(value) ?? false
}
