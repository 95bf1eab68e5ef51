import { join } from 'node:path'
import { isObject } from '../../../base/configuration/index.ts'
import { PagewrightError } from '../../../base/errors/index.ts'
import { toText } from '../../../languages/php/index.ts'
import { createTree, type Position } from '../../../languages/typoscript/index.ts'
import { ERROR_HANDLERS } from '../answering/index.ts'
import type { Row, SiteEnvironment } from '../contract/index.ts'
import { listOf, YamlFiles } from '../project/index.ts'
import { readEnhancers } from '../routing/index.ts'
import { ViewCheck, type ViewContext } from './check-templates.ts'
import { faultOfName } from './names.ts'

type Context = Omit<ViewContext, 'onObjectPath'>
type PlaceOf = (...path: (string | number)[]) => Position

/** Checks what a site's `config.yaml` names and only a request would look for. */
export function checkConfiguration(context: Context): void {
  const { site, findings } = context
  if (site.configuration === undefined) return
  const { folder, values } = site.configuration
  const yaml = new YamlFiles(site)
  const placeOf: PlaceOf = (...path) => yaml.definitionOf(join(folder, 'config.yaml'), path)
  for (const problem of enhancerProblems(site)) {
    const [, name = '', rest = problem] = /^(routeEnhancers.*?) in .*?config\.yaml (.*)/s.exec(problem) ?? []
    const [, table] = /unknown (?:table|column) "(?:\w+\.)?(\w+)"/.exec(rest) ?? []
    findings.judge(placeOf(...name.split('.'), ...(rest.includes('unknown type') ? ['type'] : [])), problem, {
      message: `${name} ${rest}`.trim(),
      unknown: table === undefined ? undefined : { kind: 'schema', name: table },
    })
  }
  for (const [index, entry] of listOf(values.errorHandling).entries()) {
    if (isObject(entry)) checkErrorHandler(context, entry, (key) => placeOf('errorHandling', index, key))
  }
}

/** One at a time, since reading ends at the first wrong one. */
function enhancerProblems(site: SiteEnvironment): string[] {
  const { configuration, languages } = site
  const enhancers = configuration?.values.routeEnhancers
  const parts = isObject(enhancers)
    ? Object.entries(enhancers).map(([name, one]) => ({ [name]: one }))
    : [enhancers]
  return parts.flatMap((routeEnhancers) => {
    const alone = {
      ...site,
      configuration: configuration && { ...configuration, values: { routeEnhancers } },
    }
    try {
      return languages.flatMap((language) => readEnhancers(alone, language).warnings)
    } catch (error) {
      if (error instanceof PagewrightError) return error.message
      throw error
    }
  })
}

function checkErrorHandler(context: Context, entry: Row, placeOf: PlaceOf): void {
  const { site, findings } = context
  const handler = toText(entry.errorHandler)
  if (!ERROR_HANDLERS.includes(handler)) {
    const message = `There is no error handler "${handler}". Use one of ${ERROR_HANDLERS.join(', ')}.`
    findings.judge(placeOf('errorHandler'), message, { message })
  } else if (handler === 'PHP') {
    const name = toText(entry.errorPhpClassFQCN)
    findings.judge(placeOf('errorPhpClassFQCN'), name, faultOfName(site, 'userFunctions', name))
  } else if (handler === 'Fluid') {
    const properties = {
      file: 'errorFluidTemplate',
      layoutRootPath: 'errorFluidLayoutsRootPath',
      partialRootPath: 'errorFluidPartialsRootPath',
    }
    const conf = createTree(
      Object.entries(properties).map(([key, name]) => [
        key,
        { value: toText(entry[name]), position: placeOf(name) },
      ]),
    )
    new ViewCheck({ ...context, onObjectPath() {} }, conf, placeOf('errorHandler')).fluidTemplate()
  }
}
