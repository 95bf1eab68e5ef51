import { commaList, compare, toBool, toInt, toText } from '../../../languages/php/index.ts'
import { childrenOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, Row, SiteRequest } from '../contract/index.ts'
import { preloadReferences, uidsIn, uidsInCategories } from '../records/index.ts'
import { filesOf } from './records/file-repository.ts'
import type { SiteFile } from './records/site-file.ts'
import { listFolder } from './storage/list-folder.ts'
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
  const { request } = cObj
  const uids = uidsIn(await cObj.value(conf, 'collections'))
  if (uids.length > 0) await preloadReferences(cObj, 'sys_file_collection')
  await request.records.preload('sys_file_collection', uids)
  const files: SiteFile[][] = []
  for (const uid of uids) {
    const collection = await request.records.get('sys_file_collection', uid, { keepUntranslated: true })
    if (collection) files.push(await filesInCollection(request, collection))
  }
  return files.flat()
}

async function byFolders(cObj: ContentObjectRenderer, conf: Config): Promise<SiteFile[]> {
  const list = await cObj.value(conf, 'folders')
  // A comma may belong to a folder's name.
  const whole = list.includes(',') ? locate(cObj.request.site, list.trim()) : undefined
  const folders = whole && realPathAt(whole, 'folder') ? [list.trim()] : commaList(list)
  const isRecursive = toBool(await cObj.value(childrenOf(conf, 'folders'), 'recursive'))
  const files: SiteFile[][] = []
  for (const folder of folders) files.push(await filesInFolder(cObj.request, folder, isRecursive))
  return files.flat()
}

async function filesInCollection(request: SiteRequest, collection: Row): Promise<SiteFile[]> {
  const { type, folder_identifier, recursive, category } = collection
  if (type === 'folder') return filesInFolder(request, toText(folder_identifier), toBool(recursive))
  if (type !== 'category') return filesOf(request).relation('sys_file_collection', 'files', collection)
  const uids = await uidsInCategories(request.records, 'sys_file_metadata', 'categories', [toInt(category)])
  await request.records.preload('sys_file_metadata', uids)
  const metadata = await Promise.all(
    uids.map((uid) => request.records.get('sys_file_metadata', uid, { overlay: false })),
  )
  return filesOf(request).files([...new Set(metadata.map((row) => toInt(row?.file)))])
}

async function filesInFolder(request: SiteRequest, name: string, isRecursive: boolean): Promise<SiteFile[]> {
  const link = name.startsWith('t3://folder?') ? new URL(name).searchParams : undefined
  const folder = locate(request.site, link ? `${link.get('storage') ?? 1}:${link.get('identifier')}` : name)
  request.page.addCacheTags('sys_file')
  return folder ? filesOf(request).filesAt(listFolder(folder, isRecursive)) : []
}

function compareNaturally(a: unknown, b: unknown): number {
  const areTexts = typeof a === 'string' && typeof b === 'string'
  return areTexts ? a.localeCompare(b, 'en', { numeric: true }) : compare(a ?? null, b ?? null)
}

function shuffled(files: readonly SiteFile[]): SiteFile[] {
  const drawn = files.map((file) => ({ file, lot: Math.random() }))
  return drawn.sort((a, b) => a.lot - b.lot).map(({ file }) => file)
}
