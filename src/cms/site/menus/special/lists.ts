import { ConfigurationError } from '../../../../base/errors/index.ts'
import { drive } from '../../../../base/waiting/index.ts'
import { toBool, toInt, toText } from '../../../../languages/php/index.ts'
import { readOnce, rootlineIndex, uidsIn, uidsInCategories } from '../../records/index.ts'
import type { MenuEntry, SpecialContext, SpecialMenu } from '../menu-item.ts'
import { enterMount, entriesBelow, rootlineEntry } from '../mounted-entries.ts'
import { entriesOf, loadPages, sortEntries } from '../pages.ts'
import { entryOfRow, isRows } from '../user-functions.ts'

/** The pages in `special.value`, or else the current one. */
export async function startUids({ cObj, conf }: SpecialContext): Promise<number[]> {
  const value = (await cObj.value(conf, 'value')).replaceAll('pages_', '')
  return value === '' ? [toInt(cObj.request.pageRecord.uid)] : uidsIn(value)
}

export const list: SpecialMenu = async (context) =>
  entriesOf(await loadPages(context.cObj.request, await startUids(context), context.anyGroup))

export const directory: SpecialMenu = async (context) => {
  const { cObj, anyGroup } = context
  const { request } = cObj
  const uids = await startUids(context)
  await request.records.preload('pages', uids)
  const entries: MenuEntry[][] = []
  for (const uid of uids) {
    // A hidden page still lists its subpages, but a hidden mount point mounts nothing.
    const page = (await request.records.get('pages', uid, { anyGroup, keepUntranslated: true })) ?? { uid }
    const parent = await enterMount(request, { page }, anyGroup)
    if (parent) entries.push(await drive(entriesBelow(request, parent, anyGroup)))
  }
  return entries.flat()
}

export const rootline: SpecialMenu = async ({ cObj, conf, anyGroup }) => {
  const { request } = cObj
  const [begin = '', end = ''] = (await cObj.value(conf, 'range')).split('|')
  const levels = [...request.rootline.keys()].slice(
    rootlineIndex(request.rootline, begin),
    rootlineIndex(request.rootline, end.trim() || '-1') + 1,
  )
  await request.records.preload(
    'pages',
    request.rootline.map(({ uid }) => toInt(uid)),
  )
  const entries: MenuEntry[] = []
  for (const entry of levels.flatMap((level) => rootlineEntry(request, level) ?? [])) {
    const page = await request.records.get('pages', toInt(entry.page.uid), { anyGroup })
    if (page) entries.push({ ...entry, page })
  }
  return toBool(await cObj.value(conf, 'reverseOrder')) ? entries.reverse() : entries
}

export const categories: SpecialMenu = async ({ cObj, conf, anyGroup }) => {
  const field = await cObj.value(conf, 'relation', 'categories')
  const chosen = uidsIn(await cObj.value(conf, 'value'))
  const uids = await readOnce(cObj.request, ['categorized pages', field, chosen], () =>
    uidsInCategories(cObj.request.records, 'pages', field, chosen),
  )
  const pages = (await loadPages(cObj.request, uids, anyGroup)).filter(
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
  const wanted = value === 'auto' ? site.languages : value.split(',').flatMap(named)
  for (const language of wanted.filter(({ configuration }) => toBool(configuration?.enabled ?? true))) {
    const page = await records.page(toInt(pageRecord.uid), language)
    const [normal, active] = page || isAlwaysNormal ? ['NO', 'ACT'] : ['USERDEF1', 'USERDEF2']
    const state = language.languageId === current.languageId ? active : normal
    entries.push({ page: page ?? pageRecord, language, state })
  }
  return entries
}

/** The function returns page rows. One may have `_OVERRIDE_HREF`, `_OVERRIDE_TARGET`, `ITEM_STATE` and `_SUB_MENU`. */
export const userfunction: SpecialMenu = async ({ cObj, conf }) => {
  const name = toText(conf.userFunc)
  const rows = await cObj.request.site.userFunctions.get(name)?.('', conf, cObj)
  if (!isRows(rows)) {
    const message = `special.userFunc must name a registered function that returns a list of rows; "${name}" does not.`
    throw new ConfigurationError(6701, message, { name })
  }
  return rows.map(entryOfRow)
}
