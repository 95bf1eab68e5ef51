import { ConfigurationError } from '../../../../base/errors/index.ts'
import { isPlainObject, toBool, toInt, toText } from '../../../../languages/php/index.ts'
import type { Row } from '../../contract/index.ts'
import { rootlineIndex, uidsIn, uidsInCategories } from '../../records/index.ts'
import type { MenuEntry, SpecialContext, SpecialMenu } from '../menu-item.ts'
import { entriesOf, loadPages, sortEntries } from '../pages.ts'

/** The pages in `special.value`, or else the current one. */
export async function startUids({ cObj, conf }: SpecialContext): Promise<number[]> {
  const value = (await cObj.value(conf, 'value')).replaceAll('pages_', '')
  return value === '' ? [toInt(cObj.request.pageRecord.uid)] : uidsIn(value)
}

export const list: SpecialMenu = async (context) =>
  entriesOf(await loadPages(context.cObj.request, await startUids(context)))

export const directory: SpecialMenu = async (context) => {
  const { records } = context.cObj.request
  const parents = await startUids(context)
  await records.preload('pages', parents)
  const pages: Row[][] = []
  for (const uid of parents) pages.push(await records.subpages(uid))
  return entriesOf(pages.flat())
}

export const rootline: SpecialMenu = async ({ cObj, conf }) => {
  const { request } = cObj
  const [begin = '', end = ''] = (await cObj.value(conf, 'range')).split('|')
  const range = request.rootline.slice(
    rootlineIndex(request.rootline, begin),
    rootlineIndex(request.rootline, end.trim() || '-1') + 1,
  )
  const uids = range.map(({ uid }) => toInt(uid))
  const entries = entriesOf(await loadPages(request, uids))
  return toBool(await cObj.value(conf, 'reverseOrder')) ? entries.reverse() : entries
}

export const categories: SpecialMenu = async ({ cObj, conf }) => {
  const field = await cObj.value(conf, 'relation', 'categories')
  const uids = await uidsInCategories(
    cObj.request.records,
    'pages',
    field,
    uidsIn(await cObj.value(conf, 'value')),
  )
  const pages = (await loadPages(cObj.request, uids)).filter(
    (page) => !page.l10n_parent || page._LOCALIZED_UID,
  )
  const sorting = await cObj.value(conf, 'sorting')
  return sortEntries(entriesOf(pages), sorting && `${sorting} ${await cObj.value(conf, 'order')}`)
}

/** The current page in each language. USERDEF1 and USERDEF2 stand for NO and ACT where it is not translated. */
export const language: SpecialMenu = async ({ cObj, conf }) => {
  const { site, records, pageRecord, language: current } = cObj.request
  const value = await cObj.value(conf, 'value', 'auto')
  const named = (id: string): typeof site.languages =>
    site.languages.filter((it) => it.languageId === toInt(id))
  const isAlwaysNormal = toBool(await cObj.value(conf, 'normalWhenNoLanguage'))
  const entries: MenuEntry[] = []
  for (const language of value === 'auto' ? site.languages : value.split(',').flatMap(named)) {
    const page = await records.page(toInt(pageRecord.uid), language)
    const [normal, active] = page || isAlwaysNormal ? ['NO', 'ACT'] : ['USERDEF1', 'USERDEF2']
    const state = language.languageId === current.languageId ? active : normal
    entries.push({ page: page ?? pageRecord, language, state })
  }
  return entries
}

/** The function returns page rows. One may have `_OVERRIDE_HREF`, `_OVERRIDE_TARGET` and `ITEM_STATE`. */
export const userfunction: SpecialMenu = async ({ cObj, conf }) => {
  const name = toText(conf.userFunc)
  const rows = await cObj.request.site.userFunctions.get(name)?.('', conf, cObj)
  if (!Array.isArray(rows) || !rows.every(isPlainObject)) {
    const message = `special.userFunc must name a registered function that returns a list of rows; "${name}" does not.`
    throw new ConfigurationError(6701, message, { name })
  }
  return rows.map((page) => (page.ITEM_STATE ? { page, state: toText(page.ITEM_STATE) } : { page }))
}
