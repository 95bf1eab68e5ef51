import { messageOf, type TemplateErrorDetails } from '../../base/errors/index.ts'
import type { SiteCheck } from '../../cms/site/index.ts'
import type { Fluid } from '../../languages/fluid/index.ts'
import type { Settings } from '../../options.ts'
import type { Config } from '../config.ts'
import type { Finding, SyntaxCheck } from './finding.ts'

/** Other engines, and plain pages, use `.html` too. */
const FLUID_MARK = /(?:<\/?|\{|->\s*)f:[a-zA-Z]|\{namespace\s|typo3\.org\/ns\//
const PREFIXED_TAG = /<\w+:\w/
const UNKNOWN_PREFIX = 7014
const CONFIG_HINT = ' To check with your own, export "fluid" from pagewright.config.js.'

/** What a site tells of its files. */
export type SiteTemplates = Pick<SiteCheck, 'fluid' | 'templates' | 'typoScriptFiles'>

/** Compiles Fluid templates with the app's engine, which knows its ViewHelpers and components. */
export function fluidCheck(config: Config, settings: Settings, site: SiteTemplates | undefined): SyntaxCheck {
  const isConfigured = (config.fluid ?? config.site) !== undefined
  let engine: Promise<Fluid> | undefined
  return async (file, text) => {
    const isOfSite = site?.templates.has(file) === true
    const isFluid = isOfSite || /\.fluid$/i.test(file) || FLUID_MARK.test(text)
    if (!isFluid && !(isConfigured && PREFIXED_TAG.test(text))) return []
    engine ??= createEngine(config, settings)
    const isSitesEngine = config.fluid === undefined || (isOfSite && config.site?.fluid !== undefined)
    const fluid = site && isSitesEngine ? site.fluid : await engine
    const findingOf = (error: unknown): Finding => {
      const { code, details }: { code?: number; details?: TemplateErrorDetails } = Object(error)
      const isUnknownPrefix = code === UNKNOWN_PREFIX
      const hint = isUnknownPrefix && !isConfigured ? CONFIG_HINT : ''
      return {
        // The mistake may be in a component that this file uses.
        file: details?.file ?? file,
        line: details?.line,
        message: firstLine(messageOf(error)) + hint,
        // With nothing else of Fluid's in the file, a tag such as Outlook's <o:p> may be plain HTML.
        isWarning: isUnknownPrefix && !isFluid,
      }
    }
    try {
      fluid.compile(text)
      const { findSwallowed } = await import('../../languages/fluid/index.ts')
      return findSwallowed(text).map((problem) => ({ ...problem, file, isWarning: true }))
    } catch (error) {
      return [error, ...fluid.survey().outline(text).unknown].map(findingOf)
    }
  }
}

async function createEngine({ fluid, site }: Config, { root, extensions }: Settings): Promise<Fluid> {
  if (fluid && 'compile' in fluid) return fluid
  const [{ createFluid }, { BUILT_IN }] = await Promise.all([
    import('../../viewhelpers/fluid/index.ts'),
    import('../../cms/site/index.ts'),
  ])
  const options = fluid ?? site?.fluid
  const namespaces = { ...options?.namespaces, f: { ...BUILT_IN.viewHelpers, ...options?.namespaces?.f } }
  return createFluid({ root, extensions, ...options, namespaces })
}

/** A finding is one line, and has its place already. */
function firstLine(message: string): string {
  return message.replace(/(?: Searched:)?\n.*/s, '')
}
