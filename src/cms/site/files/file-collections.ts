import { toBool, toInt, toText } from '../../../languages/php/index.ts'
import type { ContentObjectRenderer, Row, SiteRequest } from '../contract/index.ts'
import { itemsInCategories, preloadReferences, readOnce } from '../records/index.ts'
import { filesOf } from './records/file-repository.ts'
import type { SiteFile } from './records/site-file.ts'
import { listFolder } from './storage/list-folder.ts'
import { type Location, locate } from './storage/public-folders.ts'

const COLLECTIONS = 'sys_file_collection'
const METADATA = 'sys_file_metadata'

/** The files of each collection, by its uid. */
type FilesByCollection = Map<unknown, SiteFile[]>

/** The files of visible collections. The first of a type is read with those that neighbouring elements name. */
export async function filesInCollections(
  cObj: ContentObjectRenderer,
  uids: readonly number[],
): Promise<SiteFile[]> {
  if (uids.length === 0) return []
  const { request } = cObj
  await preloadReferences(cObj, COLLECTIONS)
  await request.records.preload(COLLECTIONS, uids)
  const files: SiteFile[][] = []
  for (const uid of uids) {
    const collection = await visibleCollection(request, uid)
    if (collection) files.push(await filesInCollection(request, collection))
  }
  return files.flat()
}

/** Where the files of a folder are. A new one will have a record, so any such record ends what is being cached. */
export function placesInFolder(request: SiteRequest, name: string, isRecursive: boolean): Location[] {
  const link = name.startsWith('t3://folder?') ? new URL(name).searchParams : undefined
  const folder = locate(request.site, link ? `${link.get('storage') ?? 1}:${link.get('identifier')}` : name)
  request.page.addCacheTags('sys_file')
  return folder ? listFolder(folder, isRecursive) : []
}

function visibleCollection({ records }: SiteRequest, uid: number): Promise<Row | undefined> {
  return records.get(COLLECTIONS, uid, { keepUntranslated: true })
}

async function filesInCollection(request: SiteRequest, collection: Row): Promise<SiteFile[]> {
  const { type } = collection
  if (type !== 'folder' && type !== 'category')
    return filesOf(request).relation(COLLECTIONS, 'files', collection)
  const alike = request.records.batchOf(collection).filter((row) => row.type === type)
  const uids = alike.map(({ uid }) => toInt(uid))
  const all = await readOnce(request, [COLLECTIONS, uids], async () => {
    const visible: Row[] = []
    for (const uid of uids)
      visible.push(...[await visibleCollection(request, uid)].filter((row) => row !== undefined))
    return (type === 'folder' ? filesInFolders : filesInCategories)(request, visible)
  })
  return all.get(collection.uid) ?? []
}

async function filesInFolders(request: SiteRequest, collections: readonly Row[]): Promise<FilesByCollection> {
  const places = collections.map((row) =>
    placesInFolder(request, toText(row.folder_identifier), toBool(row.recursive)),
  )
  const files = await filesOf(request).filesAt(places.flat())
  return new Map(collections.map(({ uid }, index) => [uid, files.splice(0, places[index]?.length)]))
}

async function filesInCategories(
  request: SiteRequest,
  collections: readonly Row[],
): Promise<FilesByCollection> {
  const { records } = request
  const categories = collections.map(({ category }) => toInt(category))
  const items = (await itemsInCategories(records, 'categories', categories)).filter(
    ({ table }) => table === METADATA,
  )
  await records.preload(
    METADATA,
    items.map(({ uid }) => uid),
  )
  const links: { category: number; file: number }[] = []
  for (const { category, uid } of items) {
    links.push({ category, file: toInt((await records.get(METADATA, uid, { overlay: false }))?.file) })
  }
  await records.preload(
    'sys_file',
    links.map(({ file }) => file),
  )
  const found: FilesByCollection = new Map()
  for (const { uid, category } of collections) {
    const files = links.filter((link) => link.category === toInt(category)).map(({ file }) => file)
    found.set(uid, await filesOf(request).files([...new Set(files)]))
  }
  return found
}
