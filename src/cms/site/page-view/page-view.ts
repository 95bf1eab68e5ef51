import { join } from 'node:path'
import { TemplateNotFoundError } from '../../../base/errors/index.ts'
import { branchOf, childrenOf, numericKeysOf, whereIs } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, Row } from '../contract/index.ts'
import {
  locateTemplatePath,
  renderVariables,
  renderView,
  runDataProcessors,
} from '../fluid-template/index.ts'
import { constantsVariable } from './constants-variable.ts'
import { layoutNameOf } from './page-layout.ts'
import { pageVariable } from './page-variable.ts'
import { languageVariable, siteVariable } from './site-variables.ts'

/** PAGEVIEW: the template that is named as the page's backend layout. */
export async function renderPageView(conf: Config, cObj: ContentObjectRenderer): Promise<string> {
  const { request } = cObj
  const paths = await pathsOf(conf, cObj)
  const lookup = {
    templateRootPaths: paths.map((path) => join(path, 'Pages')),
    layoutRootPaths: paths.map((path) => join(path, 'Layouts')),
    partialRootPaths: paths.map((path) => join(path, 'Partials')),
  }
  const name = layoutNameOf(request).replace(/^./, (letter) => letter.toUpperCase())
  const html = await renderView(
    cObj,
    (variables, options) => request.site.fluid.render(name, variables, { ...lookup, ...options }),
    () => variablesOf(conf, cObj),
  )
  return cObj.stdWrap(html, branchOf(conf, 'stdWrap'))
}

/** The last wins. */
async function pathsOf(conf: Config, cObj: ContentObjectRenderer): Promise<string[]> {
  const list = childrenOf(conf, 'paths')
  const paths: string[] = []
  for (const key of numericKeysOf(list)) {
    const path = await cObj.value(list, key)
    if (path !== '') paths.push(locateTemplatePath(cObj.request.site, path, whereIs(list, key)))
  }
  if (paths.length > 0) return paths
  const message = `A PAGEVIEW has no paths${whereIs(conf)}. Set paths.10 to the folder that holds Pages/.`
  throw new TemplateNotFoundError(5320, message, {})
}

async function variablesOf(conf: Config, cObj: ContentObjectRenderer): Promise<Row> {
  const { request } = cObj
  const given = {
    page: await pageVariable(cObj),
    site: siteVariable(request),
    language: languageVariable(request, request.language),
  }
  const own = await renderVariables(conf, cObj, 'PAGEVIEW', Object.keys(given))
  return runDataProcessors(cObj, conf, { settings: constantsVariable(request), ...given, ...own })
}
