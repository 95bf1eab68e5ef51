import { type Asset, type AssetCollector, isCode, isScript } from '../../asset-collector/index.ts'
import { isPresent } from '../../base/html/index.ts'
import {
  type CheckedScript,
  findScriptProblems,
  ScriptReader,
  type SourcePaths,
  type SourceResolver,
} from '../../pipeline/index.ts'
import type { PageContent } from '../declarations/page-content.ts'
import type { PageWarnings } from '../inspector/page-warnings.ts'
import { isLazy } from '../loader/lazy-scripts.ts'
import type { Arrangement } from '../markup/arrange-assets.ts'
import type { PageTrace } from '../tags/page-trace.ts'
import { sourceRequest } from '../tags/source-request.ts'
import { formatOf, writtenScriptsIn } from './written-scripts.ts'
import { findMisplaced } from './written-tags.ts'

interface App {
  readonly resolver: SourceResolver
  readonly warnings: PageWarnings | undefined
}

interface Target {
  readonly page: { readonly assets: AssetCollector; readonly content: PageContent }
  readonly trace: PageTrace | undefined
}

/** @internal Finds the scripts of a page that will break each other. Only development has one. */
export class ScriptChecks {
  readonly #reader: ScriptReader

  constructor(paths: SourcePaths) {
    this.#reader = new ScriptReader(paths)
  }

  /** `html` is the app's own markup. That of a streamed page is gone by the time its scripts are known. */
  check(placed: Arrangement, html: string, { resolver, warnings }: App, { page, trace }: Target): void {
    for (const advice of findMisplaced(placed, html, resolver, page.content.properties))
      warnings?.report(advice, trace)
    const assets = [...placed.headScripts, ...placed.footer].filter(isScript)
    const mapped = new Set(page.assets.getImportMap().values())
    const registered = assets.flatMap((asset) => this.#registered(asset, resolver, mapped) ?? [])
    if (registered.length === 0) return
    const written = this.#written(html)
    // What the app's own tags do to each other is not ours to judge.
    const canMeet = (a: CheckedScript, b: CheckedScript): boolean =>
      !written.includes(a) || !written.includes(b)
    for (const { message } of findScriptProblems([...written, ...registered], canMeet))
      warnings?.report(message, trace)
  }

  #registered(
    asset: Asset,
    resolver: SourceResolver,
    mapped: ReadonlySet<string>,
  ): CheckedScript | undefined {
    const { identifier, source, attributes, options } = asset
    const format = formatOf(attributes)
    if (format === undefined) return undefined
    const runsInPlace = format === 'classic' && !isLazy(asset)
    if (isCode(asset)) {
      const read = this.#reader.code(source)
      // The identifier may be a hash of the code, and then a warning would be a new one on each request.
      const place = options.declaredIn
        ? `inline code in ${options.declaredIn}`
        : `inline script "${identifier}"`
      return (
        read && { ...read, isClassic: format === 'classic', runsEarly: runsInPlace, placeOf: () => place }
      )
    }
    const request = sourceRequest(asset)
    const read = request && this.#reader.file(source)
    if (request === undefined || read === undefined) return undefined
    // Vite makes a module of JSX, and of a file that any template asks for as one.
    const isClassic =
      format === 'classic' &&
      !read.facts.isModule &&
      !resolver[options.inline ? 'embed' : 'link'](request).module
    const waits = isPresent(attributes.defer) || isPresent(attributes.async) || options.after !== undefined
    return {
      ...read,
      source,
      isClassic,
      runsEarly: isClassic && runsInPlace && !waits,
      isMapped: mapped.has(source),
      placeOf: (name) => `${source}:${read.facts.lineOf(name)}`,
    }
  }

  #written(html: string): CheckedScript[] {
    return writtenScriptsIn(html).flatMap(({ code, isClassic }) => {
      const read = this.#reader.code(code)
      return read
        ? { ...read, isClassic, runsEarly: isClassic, placeOf: () => "a <script> in the page's HTML" }
        : []
    })
  }
}
