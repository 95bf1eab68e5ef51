import { createHash } from 'node:crypto'
import { mkdirSync } from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import type { ResolvedConfig, Rollup } from 'vite'
import { isFile, readText } from '../../base/text/index.ts'
import {
  importRule,
  isUrl,
  rewriteUrls,
  scanStylesheet,
  splitUrl,
  transformCss,
  writeAtomically,
} from '../../pipeline/index.ts'
import { cssImportResolver } from '../vite-internals.ts'

const NO_TARGETS = { style: {} }

/**
 * PostCSS refuses flaws that browsers pass over. This takes them out of a stylesheet. Vite reads imported files from
 * the disk, as UTF-8 and past all plugins, so the imports are pointed at mended copies in its cache.
 */
export class StylesheetMender {
  readonly #config: ResolvedConfig
  readonly #context: Pick<Rollup.PluginContext, 'addWatchFile'>
  readonly #folder: string

  constructor(config: ResolvedConfig, context: Pick<Rollup.PluginContext, 'addWatchFile'>) {
    this.#config = config
    this.#context = context
    this.#folder = join(config.cacheDir, 'pagewright-css')
  }

  mend(code: string, id: string): Promise<string> {
    const [file = id] = id.split('?', 1)
    return this.#mend(code, file, [file])
  }

  /** `chain` has the files being imported right now, this one last. */
  async #mend(text: string, file: string, chain: readonly string[]): Promise<string> {
    const { code, problems } = transformCss(text, { targets: NO_TARGETS, minify: false })
    for (const { message, line } of problems) {
      this.#config.logger.warnOnce(`${file}:${line}: ${message}. The stylesheet is built all the same.`)
    }
    const { layers, imports, body } = scanStylesheet(code)
    const rules = [...layers]
    for (const { url, conditions } of imports) {
      const found = isUrl(url) ? undefined : await cssImportResolver(this.#config)(url, file)
      // Browsers, too, skip an import that would go round in a circle.
      if (found !== undefined && chain.includes(found)) continue
      const target = found?.endsWith('.css') ? await this.#copy(found, chain) : found
      rules.push(importRule(target?.replaceAll('\\', '/') ?? url, conditions))
    }
    return [...rules, chain.length > 1 ? this.#withUrlsFromCopy(body, file) : body].join('\n')
  }

  async #copy(file: string, chain: readonly string[]): Promise<string> {
    this.#context.addWatchFile(file)
    const code = await this.#mend(readText(file), file, [...chain, file])
    const copy = join(this.#folder, `${createHash('sha256').update(code).digest('hex').slice(0, 16)}.css`)
    mkdirSync(this.#folder, { recursive: true })
    writeAtomically(copy, Buffer.from(code))
    return copy
  }

  #withUrlsFromCopy(css: string, file: string): string {
    return rewriteUrls(css, (url) => {
      const { path, suffix } = splitUrl(url)
      const target = resolve(dirname(file), path)
      if (isUrl(url) || !isFile(target)) return undefined
      return encodeURI(relative(this.#folder, target).replaceAll('\\', '/')) + suffix
    })
  }
}
