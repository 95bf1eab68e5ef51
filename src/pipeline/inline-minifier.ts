import { LRUCache } from 'lru-cache'
import type { Logger } from '../base/errors/index.ts'
import { type Language, tryToMinify } from './minify-code.ts'
import type { AssetKind } from './source-resolver.ts'
import { type BrowserTargets, readBrowserTargets } from './tools/browser-targets.ts'

const MAX_CODE_LENGTH = 256 * 1024
const MAX_MEMO_BYTES = 8 * 1024 * 1024
const MAX_HISTORY_BYTES = 1024 * 1024
const ENTRY_OVERHEAD_BYTES = 200
/** An identifier with more texts than this is taken to have a new one for each request. */
const MAX_TEXTS_PER_IDENTIFIER = 16
/** Enough for a cold start. Once it is spent, minifying gets `TIME_SHARE` of the clock. */
const TIME_BUDGET_MS = 1000
const TIME_SHARE = 0.02

const SCRIPT_TYPE = /^(?:|module|(?:text|application)\/(?:x-)?(?:java|ecma)script)$/
const JSON_TYPE = /^(?:importmap|speculationrules|[\w.-]+\/(?:[\w.-]+\+)?json)$/

interface InlineMinifierOptions {
  /** Where the browserslist is looked up. */
  readonly root: string
  readonly logger: Logger
}

interface History {
  texts: number
  hasWarned: boolean
}

/** Minifies inline code once for each text, within fixed bounds of memory and time. It does not escape. */
export class InlineMinifier {
  readonly #root: string
  readonly #logger: Logger
  readonly #memo = new LRUCache<string, { language: Language; code: string }>({
    maxSize: MAX_MEMO_BYTES,
    sizeCalculation: ({ code }, original) => 2 * (original.length + code.length) + ENTRY_OVERHEAD_BYTES,
  })
  readonly #histories = new LRUCache<string, History>({
    maxSize: MAX_HISTORY_BYTES,
    sizeCalculation: (_, key) => 2 * key.length + ENTRY_OVERHEAD_BYTES,
    memoMethod: () => ({ texts: 0, hasWarned: false }),
  })
  #targets: BrowserTargets | undefined
  #budget = TIME_BUDGET_MS
  #budgetTime = performance.now()

  constructor({ root, logger }: InlineMinifierOptions) {
    this.#root = root
    this.#logger = logger
  }

  /** `type` is the element's type attribute. Code that is beyond a bound, or does not parse, comes back unchanged. */
  minify(kind: AssetKind, code: string, tag: { identifier: string; type?: string | undefined }): string {
    const language = tag.type === undefined ? kind : languageOf(kind, tag.type)
    if (language === undefined || code.length > MAX_CODE_LENGTH) return code
    const known = this.#memo.get(code)
    if (known?.language === language) return known.code

    const history = this.#histories.memo(`${kind} ${tag.identifier}`)
    if (history.texts >= MAX_TEXTS_PER_IDENTIFIER || !this.#hasTime()) return code
    history.texts++
    this.#targets ??= readBrowserTargets(this.#root)
    const started = performance.now()
    const minified = tryToMinify(language, code, this.#targets)
    this.#budget -= performance.now() - started

    if (minified.problem !== undefined && !history.hasWarned) {
      history.hasWarned = true
      this.#logger.warn(
        `Inline ${kind} "${tag.identifier}" does not parse (${minified.problem}), so it is sent as written.`,
      )
    }
    const key = detach(code)
    const entry = { language, code: minified.code === code ? key : minified.code }
    this.#memo.set(key, entry)
    return entry.code
  }

  #hasTime(): boolean {
    const now = performance.now()
    this.#budget = Math.min(TIME_BUDGET_MS, this.#budget + (now - this.#budgetTime) * TIME_SHARE)
    this.#budgetTime = now
    return this.#budget > 0
  }
}

function languageOf(kind: AssetKind, type: string): Language | undefined {
  const essence = type.replace(/;.*/s, '').trim().toLowerCase()
  if (kind === 'style') return essence === '' || essence === 'text/css' ? 'style' : undefined
  if (SCRIPT_TYPE.test(essence)) return 'script'
  return JSON_TYPE.test(essence) ? 'json' : undefined
}

/** A slice keeps the whole page that it was cut from alive; a copy does not. */
function detach(text: string): string {
  return structuredClone(text)
}
