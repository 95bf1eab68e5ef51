import { readFileSync } from 'node:fs'
import { isAbsolute } from 'node:path'
import type { Plugin, ResolvedConfig, UserConfig } from 'vite'
import { decodeText, isFile } from '../../base/text/index.ts'
import { styleTargetsOf, transformCss } from '../../pipeline/index.ts'
import { addAfterCssCompiler, STYLESHEET_MODULES, wrapCssCompiler } from '../vite-internals.ts'
import { StylesheetMender } from './stylesheet-mender.ts'

const CSS_FILE = /^[^?]*\.css(?:\?|$)/
/** Also the style block of a Vue component, whose id ends in `lang.css`. */
const PLAIN_CSS = /\.css(?:\?|$)/
/** What is left of a byte that is not UTF-8, and of UTF-16. */
const MISREAD = /[\0\ufffd]/

/** Whether the user has said which tool finishes stylesheets, or that none does. */
export function choosesCssTool({ build, css, environments }: UserConfig): boolean {
  const { minify, cssMinify = minify !== false } = { ...build, ...environments?.client?.build }
  return cssMinify !== true || css?.transformer === 'lightningcss' || css?.lightningcss !== undefined
}

/** Has Vite read and finish stylesheets as the pipeline does. Development and the build share this, and so agree. */
export function adaptStylesheets(config: ResolvedConfig, user: UserConfig): void {
  const plugin: Plugin = {
    name: 'pagewright:stylesheets',
    load: { filter: { id: { ...STYLESHEET_MODULES, include: CSS_FILE } }, handler: decodeIfNeeded },
  }
  addAfterCssCompiler(config, choosesCssTool(user) ? plugin : { ...plugin, transform: finisher(config) })

  wrapCssCompiler(config, async (compile, code, id, context) => {
    const mend = (): Promise<string> => new StylesheetMender(config, context).mend(code, id)
    try {
      const compiled = await compile(code)
      const hasMisreadImport = MISREAD.test(compiled.code) && !MISREAD.test(code) && PLAIN_CSS.test(id)
      return hasMisreadImport ? await compile(await mend()) : compiled
    } catch (error) {
      // Only now, since a PostCSS plugin may have a use for text that is no CSS.
      if (!isRefusedCss(error) || !PLAIN_CSS.test(id)) throw error
      return compile(await mend()).catch(() => Promise.reject(error))
    }
  })
}

/** Vite reads every file as UTF-8. */
function decodeIfNeeded(id: string): string | undefined {
  const [file = ''] = id.split('?', 1)
  if (!isAbsolute(file) || !isFile(file)) return undefined
  const bytes = readFileSync(file)
  const text = decodeText(bytes)
  return text === bytes.toString() ? undefined : text
}

function finisher(config: ResolvedConfig): NonNullable<Plugin['transform']> {
  const targets = { style: styleTargetsOf([config.build.cssTarget || []].flat()) }
  const minify = config.command === 'build'
  return {
    filter: { id: STYLESHEET_MODULES },
    handler(text, id) {
      const mapTo = !minify && config.css.devSourcemap ? { sources: [{ file: id, text }] } : undefined
      const { code, map = { mappings: '' }, problems } = transformCss(text, { targets, minify, mapTo })
      for (const { message, line } of problems) {
        config.logger.warnOnce(
          `${id.split('?', 1)[0]}: ${message}, in line ${line} of the compiled CSS. The stylesheet is built all the same.`,
        )
      }
      return { code, map }
    },
  }
}

function isRefusedCss(error: unknown): boolean {
  const { name, plugin = 'postcss-import' } = error as Error & { plugin?: string }
  return name === 'CssSyntaxError' && plugin === 'postcss-import'
}
