import { LRUCache } from 'lru-cache'
import { type Entry, parseEntry } from '../../cache/index.ts'
import { hasRenderingListeners, type PageRenderer } from '../../page-renderer/index.ts'
import { isMarkup } from '../body/html-response.ts'
import { isStoredPage, type StoredPage } from './stored-page.ts'

const MAX_BYTES = 32 * 1024 * 1024
/** It is held three times: as text, parsed, and as bytes. */
const BYTES_PER_CHARACTER = 6

/** A stored page in this process's memory. */
export interface OpenedPage extends StoredPage {
  finished?: FinishedPage
}

/** A page with its tags in, which is good for any request whose own page adds nothing. */
export interface FinishedPage {
  readonly bytes: Buffer
  readonly etag: string | undefined
  /** It knows what the Content Security Policy must allow. */
  readonly page: PageRenderer
  readonly buildVersion: object
  /** What decided how the loader is written, if the page has it. */
  readonly policies: string | undefined
}

/** Saves parsing and filling an entry again while the store, which is still asked each time, gives the same text. */
export class OpenedPages {
  readonly #byKey = new LRUCache<string, { readonly text: string; readonly entry: Entry }>({
    maxSize: MAX_BYTES,
    sizeCalculation: ({ text }, key) => BYTES_PER_CHARACTER * (text.length + key.length),
  })

  parse(key: string, text: string): Entry | undefined {
    const known = this.#byKey.get(key)
    if (known?.text === text) return known.entry
    const entry = parseEntry(text)
    if (entry === undefined || !isStoredPage(entry.value)) return undefined
    this.#byKey.set(key, { text, entry })
    return entry
  }
}

/** Whether the page was finished with the files that are built now, and so names none that is gone. */
export function isCurrent({ finished, files }: OpenedPage, { environment }: PageRenderer): boolean {
  if (finished === undefined || finished.buildVersion !== environment.resolver.buildVersion?.()) return false
  return environment.fileVersions.areCurrent(files)
}

/** Gives nothing if the page has holes, or if this request's tags can differ from another's. */
export function finishedFor(
  opened: OpenedPage,
  own: PageRenderer,
  etagOf: ((body: Buffer) => string) | undefined,
): FinishedPage | undefined {
  const buildVersion = own.environment.resolver.buildVersion?.()
  const [html, hole] = opened.parts
  if (buildVersion === undefined || typeof html !== 'string' || hole || !addsNothing(own)) return undefined
  const { hasForeignPolicy, findForeignPolicies } = own
  const policiesFor = (page: PageRenderer): string | undefined =>
    page.variesByLoader ? JSON.stringify(findForeignPolicies?.()) : undefined
  const known = opened.finished
  const isAsBuilt = known?.buildVersion === buildVersion && known.page.hasForeignPolicy === hasForeignPolicy
  if (isAsBuilt && known.policies === policiesFor(known.page)) return known
  const page = Object.assign(own.createSibling().mergeState(opened.state), {
    hasForeignPolicy,
    findForeignPolicies,
  })
  const bytes = Buffer.from(opened.isView || isMarkup(html) ? page.inject(html) : html)
  // The page outlives this request, and must not hold on to it.
  page.findForeignPolicies = undefined
  opened.finished = { bytes, etag: etagOf?.(bytes), page, buildVersion, policies: policiesFor(page) }
  return opened.finished
}

function addsNothing(page: PageRenderer): boolean {
  if (hasRenderingListeners(page.environment.dispatchers) || page.trace !== undefined) return false
  return page.getNonce() === undefined && isBlank(page.getState())
}

/** It goes by shape, so that it also covers what is added to the state later. */
function isBlank(state: object): boolean {
  for (const [name, value] of Object.entries(state)) {
    if (name !== 'version' && (typeof value !== 'object' || !isBlank(value))) return false
  }
  return true
}
