import { LRUCache } from 'lru-cache'
import { type Entry, parseEntry } from '../../cache/index.ts'
import { isStoredPage } from './stored-page.ts'

const MAX_BYTES = 32 * 1024 * 1024
/** It is held four times: as text, parsed, finished, and as bytes. */
const BYTES_PER_CHARACTER = 8

/** Saves parsing an entry again while the store gives the same text for it. The store is still asked each time. */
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
