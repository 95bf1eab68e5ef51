import { createRequire } from 'node:module'
import type * as Parse5 from 'parse5'

let parse5: typeof Parse5 | undefined

/** Loads parse5 on first use, synchronously. An app whose pages are all regular never pays for it. */
export function loadParse5(): typeof Parse5 {
  parse5 ??= createRequire(import.meta.url)('parse5') as typeof Parse5
  return parse5
}
