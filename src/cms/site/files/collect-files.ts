import { eager, type Work, wait } from '../../../base/waiting/index.ts'
import { commaList, compare, toBool, toInt } from '../../../languages/php/index.ts'
import { childrenOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { preloadReferences, uidsIn, warnOfMissingColumn } from '../records/index.ts'
import { filesInCollections, placesInFolder } from './file-collections.ts'
import { filesOf } from './records/file-repository.ts'
import type { SiteFile } from './records/site-file.ts'
import { locate, realPathAt } from './storage/public-folders.ts'

type FileSource = (cObj: ContentObjectRenderer, conf: Config) => Work<SiteFile[]>

const SOURCES: readonly FileSource[] = [byReferenceUids, byRelation, byUids, byCollections, byFolders]

/** The files that FILES or the files processor names, in their order. A file that is named twice comes twice. */
export const collectFiles = eager(function* (cObj: ContentObjectRenderer, conf: Config): Work<SiteFile[]> {
  let files: SiteFile[] = []
  for (const source of SOURCES) files = files.concat(yield* source(cObj, conf))
  const property = yield* cObj.eager.value(conf, 'sorting')
  if (property === '') return files
  files.sort((a, b) => compareNaturally(a.getProperty(property), b.getProperty(property)))
  const direction = (yield* cObj.eager.value(childrenOf(conf, 'sorting'), 'direction')).toLowerCase()
  if (direction.startsWith('rand')) return shuffled(files)
  return direction.startsWith('desc') ? files.reverse() : files
})

function* byReferenceUids(cObj: ContentObjectRenderer, conf: Config): Work<SiteFile[]> {
  const uids = uidsIn(yield* cObj.eager.value(conf, 'references'))
  return uids.length === 0 ? [] : yield* wait(filesOf(cObj.request).references(uids))
}

function* byRelation(cObj: ContentObjectRenderer, conf: Config): Work<SiteFile[]> {
  const settings = childrenOf(conf, 'references')
  const field = yield* cObj.eager.value(settings, 'fieldName')
  if (field === '') return []
  const table = (yield* cObj.eager.value(settings, 'table')) || cObj.table
  const uid = toInt(yield* cObj.eager.value(settings, 'uid'))
  const isCurrent =
    uid === 0 || (table === cObj.table && [cObj.data.uid, cObj.data._LOCALIZED_UID].includes(uid))
  if (table === cObj.table) warnOfMissingColumn(cObj, settings, 'fieldName')
  const files = filesOf(cObj.request)
  const owner = isCurrent ? cObj.data : yield* wait(files.owner(table, uid))
  return owner ? yield* wait(files.relation(table, field, owner)) : []
}

function* byUids(cObj: ContentObjectRenderer, conf: Config): Work<SiteFile[]> {
  const uids = uidsIn(yield* cObj.eager.value(conf, 'files'))
  if (uids.length === 0) return []
  yield* wait(preloadReferences(cObj, 'sys_file'))
  return yield* wait(filesOf(cObj.request).files(uids))
}

function* byCollections(cObj: ContentObjectRenderer, conf: Config): Work<SiteFile[]> {
  const uids = uidsIn(yield* cObj.eager.value(conf, 'collections'))
  return uids.length === 0 ? [] : yield* wait(filesInCollections(cObj, uids))
}

function* byFolders(cObj: ContentObjectRenderer, conf: Config): Work<SiteFile[]> {
  const list = yield* cObj.eager.value(conf, 'folders')
  if (list === '') return []
  // A comma may belong to a folder's name.
  const whole = list.includes(',') ? locate(cObj.request.site, list.trim()) : undefined
  const folders = whole && realPathAt(whole, 'folder') ? [list.trim()] : commaList(list)
  const isRecursive = toBool(yield* cObj.eager.value(childrenOf(conf, 'folders'), 'recursive'))
  return yield* wait(
    filesOf(cObj.request).filesAt(folders.flatMap((name) => placesInFolder(cObj.request, name, isRecursive))),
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
