import { messageOf, type TemplateErrorDetails } from '../../base/errors/index.ts'
import type { Fluid } from '../../languages/fluid/index.ts'
import type { Settings } from '../../options.ts'
import type { Config } from '../config.ts'
import type { SyntaxCheck } from './finding.ts'

/** Other engines, and plain pages, use `.html` too. */
const FLUID_MARK = /(?:<\/?|\{|->\s*)f:[a-zA-Z]|\{namespace\s|typo3\.org\/ns\//
const PREFIXED_TAG = /<\w+:\w/
const UNKNOWN_PREFIX = 7014
const CONFIG_HINT = ' To check with your own, export "fluid" from pagewright.config.js.'

/** Compiles Fluid templates with the app's engine, which knows its ViewHelpers and components. */
export function fluidCheck(config: Config, settings: Settings): SyntaxCheck {
  const isConfigured = (config.fluid ?? config.site) !== undefined
  let engine: Promise<Fluid> | undefined
  return async (file, text) => {
    const isFluid = /\.fluid$/i.test(file) || FLUID_MARK.test(text)
    if (!isFluid && !(isConfigured && PREFIXED_TAG.test(text))) return []
    engine ??= createEngine(config, settings)
    const fluid = await engine
    try {
      fluid.compile(text)
      const { findSwallowed } = await import('../../languages/fluid/index.ts')
      return findSwallowed(text).map((problem) => ({ ...problem, file, isWarning: true }))
    } catch (error) {
      const { code, details }: { code?: number; details?: TemplateErrorDetails } = Object(error)
      const isUnknownPrefix = code === UNKNOWN_PREFIX
      const hint = isUnknownPrefix && !isConfigured ? CONFIG_HINT : ''
      return [
        {
          // The mistake may be in a component that this file uses.
          file: details?.file ?? file,
          line: details?.line,
          message: firstLine(messageOf(error)) + hint,
          // With nothing else of Fluid's in the file, a tag such as Outlook's <o:p> may be plain HTML.
          isWarning: isUnknownPrefix && !isFluid,
        },
      ]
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
