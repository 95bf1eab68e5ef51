import { didYouMean } from '../../../base/errors/index.ts'
import type { SiteEnvironment } from '../contract/index.ts'
import type { Fault } from './findings.ts'

/** What an app can add to TypoScript's vocabulary, by the option that takes it. */
const KINDS = {
  contentObjects: { what: 'content object', shape: '(conf, cObj) => html' },
  dataProcessors: { what: 'data processor', shape: '{ process(cObj, contentConf, conf, data) }' },
  userFunctions: { what: 'user function', shape: '(content, conf, cObj) => html' },
}

/** Says how to register a name that the site does not know. */
export function faultOfName(
  site: SiteEnvironment,
  option: keyof typeof KINDS,
  name: string,
): Fault | undefined {
  const known = option === 'userFunctions' ? site.userFunctions : site.registries[option]
  if (known.has(name)) return undefined
  const { what, shape } = KINDS[option]
  const key = `'${name.replace(/[\\']/g, '\\$&')}'`
  const advice =
    didYouMean(name, known.keys()) ||
    ` Write it in JavaScript, and give createSite() the option ${option}: { ${key}: ${shape} }.`
  return { message: `There is no ${what} "${name}".${advice}`, unknown: { kind: 'code', name } }
}
