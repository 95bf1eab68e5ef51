import { branchesOf, childrenOf, keysOf, positionOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, SiteEnvironment } from '../contract/index.ts'
import { TITLE_PROVIDERS } from '../seo/index.ts'
import { SITEMAP_PROVIDERS } from '../sitemap/index.ts'
import type { Findings } from './findings.ts'
import { faultOfName } from './names.ts'

const BUILT_IN = [...TITLE_PROVIDERS, ...SITEMAP_PROVIDERS]

/** Finds the PHP classes that give page titles or the items of a sitemap. A user function stands in for each. */
export function checkProviders(site: SiteEnvironment, setup: Config, findings: Findings): void {
  const pages = keysOf(setup).flatMap((key) =>
    valueOf(setup, key) === 'PAGE' ? [childrenOf(setup, key)] : [],
  )
  const titles = [setup, ...pages].map((owner) => ['config', 'pageTitleProviders'].reduce(childrenOf, owner))
  const sitemapTypes = branchesOf(['plugin', 'tx_seo', 'config'].reduce(childrenOf, setup))
  const sitemaps = sitemapTypes.map((type) => childrenOf(type, 'sitemaps'))
  for (const conf of [...titles, ...sitemaps].flatMap(branchesOf)) {
    const name = (valueOf(conf, 'provider') ?? '').replace(/^\\/, '')
    if (name === '' || BUILT_IN.includes(name)) continue
    findings.judge(positionOf(conf, 'provider'), name, faultOfName(site, 'userFunctions', name))
  }
}
