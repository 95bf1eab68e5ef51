import { TemplateNotFoundError } from '../../../base/errors/index.ts'
import { type Work, wait } from '../../../base/waiting/index.ts'
import type { LookupOptions } from '../../../languages/fluid/index.ts'
import { branchOf, childrenOf, valueOf, whereIs } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { renderView, type View } from './render-view.ts'
import { locate, rootPathsOf, withFoldersBeside } from './template-paths.ts'
import { variablesOf } from './template-variables.ts'

const EXTBASE_NAMES = ['pluginName', 'controllerExtensionName', 'controllerName', 'controllerActionName']

/** FLUIDTEMPLATE. */
export function* renderFluidTemplate(conf: Config, cObj: ContentObjectRenderer): Work<string> {
  const render = yield* chooseTemplate(conf, cObj, {
    templateRootPaths: yield* wait(rootPathsOf('template', conf, cObj)),
    layoutRootPaths: yield* wait(rootPathsOf('layout', conf, cObj)),
    partialRootPaths: yield* wait(rootPathsOf('partial', conf, cObj)),
    format: (yield* cObj.eager.value(conf, 'format')) || undefined,
  })
  const extbase = yield* extbaseOf(conf, cObj)
  const html = yield* wait(renderView(cObj, render, () => variablesOf(conf, cObj), { extbase }))
  return yield* cObj.eager.stdWrap(html, branchOf(conf, 'stdWrap'))
}

/** `templateName` with root paths beats `template`, which beats `file`. */
function* chooseTemplate(conf: Config, cObj: ContentObjectRenderer, lookup: LookupOptions): Work<View> {
  const { site } = cObj.request
  const name = yield* cObj.eager.value(conf, 'templateName')
  const byName: View = (variables, options) => site.fluid.render(name, variables, { ...lookup, ...options })
  if (name !== '' && lookup.templateRootPaths) return byName

  if (valueOf(conf, 'template')) {
    const source = yield* cObj.eager.renderKey(conf, 'template')
    if (source !== '')
      return (variables, options) => site.fluid.renderString(source, variables, { ...lookup, ...options })
    const message = `The "template" of a FLUIDTEMPLATE is empty${whereIs(conf, 'template')}. Make it a content object that gives Fluid.`
    throw new TemplateNotFoundError(1640, message, {})
  }

  const file = yield* cObj.eager.value(conf, 'file')
  if (file !== '') {
    const path = locate(site, file, whereIs(conf, 'file'))
    const folders = withFoldersBeside(path, lookup, site)
    return (variables, options) => site.fluid.renderFile(path, variables, { ...folders, ...options })
  }

  // The site's own Fluid options may have root paths.
  if (name !== '') return byName
  const message = `A FLUIDTEMPLATE has no template${whereIs(conf)}. Set templateName, template or file.`
  throw new TemplateNotFoundError(1641, message, {})
}

/** The `extbase` names, for ViewHelpers. As in TYPO3, they count only when all four are set. */
function* extbaseOf(conf: Config, cObj: ContentObjectRenderer): Work<Record<string, string> | undefined> {
  const names: Record<string, string> = {}
  for (const name of EXTBASE_NAMES) {
    names[name] = yield* cObj.eager.value(childrenOf(conf, 'extbase'), name)
    if (names[name] === '') return undefined
  }
  return names
}
