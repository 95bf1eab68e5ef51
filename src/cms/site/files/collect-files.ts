import { commaList, compare, toBool, toInt } from '../../../languages/php/index.ts'
import { childrenOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { preloadReferences, uidsIn, warnOfMissingColumn } from '../records/index.ts'
import { filesInCollections, placesInFolder } from './file-collections.ts'
import { filesOf } from './records/file-repository.ts'
import type { SiteFile } from './records/site-file.ts'
import { locate, realPathAt } from './storage/public-folders.ts'

type FileSource = (cObj: ContentObjectRenderer, conf: Config) => Promise<SiteFile[]>

const SOURCES: readonly FileSource[] = [byReferenceUids, byRelation, byUids, byCollections, byFolders]

/** The files that FILES or the files processor names, in their order. A file that is named twice comes twice. */
export async function collectFiles(cObj: ContentObjectRenderer, conf: Config): Promise<SiteFile[]> {
  let files: SiteFile[] = []
  for (const source of SOURCES) files = files.concat(await source(cObj, conf))
  const property = await cObj.value(conf, 'sorting')
  if (property === '') return files
  files.sort((a, b) => compareNaturally(a.getProperty(property), b.getProperty(property)))
  const direction = (await cObj.value(childrenOf(conf, 'sorting'), 'direction')).toLowerCase()
  if (direction.startsWith('rand')) return shuffled(files)
  return direction.startsWith('desc') ? files.reverse() : files
}

async function byReferenceUids(cObj: ContentObjectRenderer, conf: Config): Promise<SiteFile[]> {
  return filesOf(cObj.request).references(uidsIn(await cObj.value(conf, 'references')))
}

async function byRelation(cObj: ContentObjectRenderer, conf: Config): Promise<SiteFile[]> {
  const settings = childrenOf(conf, 'references')
  const field = await cObj.value(settings, 'fieldName')
  if (field === '') return []
  const table = (await cObj.value(settings, 'table')) || cObj.table
  const uid = toInt(await cObj.value(settings, 'uid'))
  const isCurrent =
    uid === 0 || (table === cObj.table && [cObj.data.uid, cObj.data._LOCALIZED_UID].includes(uid))
  if (table === cObj.table) warnOfMissingColumn(cObj, settings, 'fieldName')
  const files = filesOf(cObj.request)
  const owner = isCurrent ? cObj.data : await files.owner(table, uid)
  return owner ? files.relation(table, field, owner) : []
}

async function byUids(cObj: ContentObjectRenderer, conf: Config): Promise<SiteFile[]> {
  const uids = uidsIn(await cObj.value(conf, 'files'))
  if (uids.length > 0) await preloadReferences(cObj, 'sys_file')
  return filesOf(cObj.request).files(uids)
}

async function byCollections(cObj: ContentObjectRenderer, conf: Config): Promise<SiteFile[]> {
  return filesInCollections(cObj, uidsIn(await cObj.value(conf, 'collections')))
}

async function byFolders(cObj: ContentObjectRenderer, conf: Config): Promise<SiteFile[]> {
  const list = await cObj.value(conf, 'folders')
  // A comma may belong to a folder's name.
  const whole = list.includes(',') ? locate(cObj.request.site, list.trim()) : undefined
  const folders = whole && realPathAt(whole, 'folder') ? [list.trim()] : commaList(list)
  const isRecursive = toBool(await cObj.value(childrenOf(conf, 'folders'), 'recursive'))
  return filesOf(cObj.request).filesAt(
    folders.flatMap((name) => placesInFolder(cObj.request, name, isRecursive)),
  )
}

function compareNaturally(a: unknown, b: unknown): number {
  const areTexts = typeof a === 'string' && typeof b === 'string'
  return areTexts ? a.localeCompare(b, 'en', { numeric: true }) : compare(a ?? null, b ?? null)
}

function shuffled(files: readonly SiteFile[]): SiteFile[] {
  const drawn = files.map((file) => ({ file, lot: Math.random() }))
  return drawn.sort((a, b) => a.lot - b.lot).map(({ file }) => file)
}
