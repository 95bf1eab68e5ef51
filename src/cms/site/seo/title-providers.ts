import { ConfigurationError } from '../../../base/errors/index.ts'
import { orderByDependencies } from '../../../events/index.ts'
import { commaList, toText } from '../../../languages/php/index.ts'
import { childrenOf, keysOf, valueOf, whereIs } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'

const RECORD = 'TYPO3\\CMS\\Core\\PageTitle\\RecordPageTitleProvider'
const SEO = 'TYPO3\\CMS\\Seo\\PageTitle\\SeoTitlePageTitleProvider'
const FIELDS = new Map([
  [RECORD, 'title'],
  [SEO, 'seo_title'],
])

export const TITLE_PROVIDERS: readonly string[] = [...FIELDS.keys()]

/** The providers that a site starts with. They are TypoScript, so that it can reorder and remove them. */
export const TITLE_PROVIDERS_TYPOSCRIPT = `
config.pageTitleProviders {
  record.provider = ${RECORD}
  seo.provider = ${SEO}
  seo.before = record
}
`

/** The first title that one of `config.pageTitleProviders` gives. */
export async function providedTitle(cObj: ContentObjectRenderer): Promise<string> {
  const providers = childrenOf(cObj.request.config, 'pageTitleProviders')
  for (const key of inOrder(providers)) {
    const title = await titleFrom(childrenOf(providers, key), cObj)
    if (title !== '') return title
  }
  return ''
}

async function titleFrom(conf: Config, cObj: ContentObjectRenderer): Promise<string> {
  const { pageRecord, site } = cObj.request
  const name = (valueOf(conf, 'provider') ?? '').replace(/^\\/, '')
  if (site.userFunctions.has(name)) return cObj.callUserFunction(name, conf, '')
  const field = FIELDS.get(name)
  if (field !== undefined) return toText(pageRecord[field])
  const advice = 'Add a function of that name, which gives the title, to "userFunctions" of createSite().'
  cObj.warn(`There is no title provider "${name}". ${advice}`, conf, 'provider')
  return ''
}

function inOrder(providers: Config): string[] {
  const keys = keysOf(providers)
  const lists = (key: string, side: string, other: string): boolean =>
    commaList(valueOf(childrenOf(providers, key), side)).includes(other)
  const place = orderByDependencies<string>(
    (key) => keys.filter((other) => lists(key, 'after', other) || lists(other, 'before', key)),
    (cycle) => {
      const message = `The title providers ${cycle.join(', ')} wait for each other${whereIs(providers)}. Remove a "before" or an "after".`
      return new ConfigurationError(5510, message, { cycle })
    },
  )
  return keys.flatMap((key) => place(key))
}
