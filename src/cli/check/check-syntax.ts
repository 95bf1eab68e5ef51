import { extname, join, resolve } from 'node:path'
import { splitExtensionPath } from '../../base/configuration/index.ts'
import { checkTypoScript } from '../../languages/typoscript/index.ts'
import type { Settings } from '../../options.ts'
import type { Config } from '../config.ts'
import { checkWithEngine } from './check-engines.ts'
import { fluidCheck, type SiteTemplates } from './check-fluid.ts'
import type { SyntaxCheck } from './finding.ts'

/** Checks each file in the language that its ending names. */
export function syntaxCheck(
  config: Config,
  settings: Settings,
  site: SiteTemplates | undefined,
): SyntaxCheck {
  const checkFluid = fluidCheck(config, settings, site)
  return (file, text) => {
    const extension = extname(file).toLowerCase()
    if (['.html', '.htm', '.fluid'].includes(extension) || site?.templates.has(file))
      return checkFluid(file, text)
    if (!['.typoscript', '.tsconfig'].includes(extension)) return checkWithEngine(file, text)
    // The site has read it, with the extensions that it has.
    if (site?.typoScriptFiles.has(file)) return []
    const { root, extensions } = settings
    const problems = checkTypoScript({ file }, { root, extensions })
    return problems.map((problem) => ({ ...problem, file: pathOf(problem.file, settings) }))
  }
}

/** TypoScript names its files from the root or by `EXT:key/`, which no editor can open. */
export function pathOf(name: string, { root, extensions }: Pick<Settings, 'root' | 'extensions'>): string {
  const { key = '', path = '' } = splitExtensionPath(name) ?? {}
  const folder = extensions[key]
  return folder === undefined ? resolve(root, name) : join(folder, path)
}
