import { isAbsolute, join, resolve } from 'node:path'
import { isFolder } from '../../../../base/text/index.ts'
import { toBool, toInt, toText } from '../../../../languages/php/index.ts'
import { readFlexSettings } from '../../../data-handler/index.ts'
import type { Row, SiteEnvironment } from '../../contract/index.ts'
import { type Storage, storagesOf, wayBetween } from './storages.ts'

/** The storages that visitors can reach, and the folders of those that they cannot. */
export interface ServedStorages {
  readonly open: readonly Storage[]
  readonly closed: readonly Storage[]
}

interface Reading {
  served?: ServedStorages
  pending?: Promise<void> | undefined
}

const TABLE = 'sys_file_storage'
/** No part is hidden or climbs, and the first is none of our routes. */
const SERVABLE_WAY = /^[^._/][^/]*(?:\/[^./][^/]*)*$/

/** Reads a project's `sys_file_storage`, once for all its sites. There is nothing to wait for after that. */
export function readStorageRecords(site: SiteEnvironment): Promise<void> | undefined {
  const reading = readingOf(site)
  if (reading.served !== undefined || site.configuration === undefined) return undefined
  reading.pending ??= selectRows(site)
    .then((rows) => {
      reading.served = storagesIn(site, rows)
    })
    .finally(() => {
      reading.pending = undefined
    })
  return reading.pending
}

/** Those of the options, as the records correct them once they are read. */
export function servedStoragesOf(site: SiteEnvironment): ServedStorages {
  return (
    readingOf(site).served ?? site.shared(servedStoragesOf, () => ({ open: storagesOf(site), closed: [] }))
  )
}

/** Also those that are not served. */
export async function allStoragesOf(site: SiteEnvironment): Promise<Storage[]> {
  await readStorageRecords(site)
  const { open, closed } = servedStoragesOf(site)
  return [...open, ...closed]
}

function readingOf(site: SiteEnvironment): Reading {
  return (site.sites[0] ?? site).shared<Reading>(readingOf, () => ({}))
}

async function selectRows({ database }: SiteEnvironment): Promise<Row[]> {
  await database.inspect()
  // An app may have a table of its own by this name.
  if (!database.schema.tables.get(TABLE)?.columns.has('is_public')) return []
  const query = database.getQueryBuilderForTable(TABLE).select('*').from(TABLE).orderBy('uid')
  return (await query.executeQuery()).fetchAllAssociative()
}

function storagesIn(site: SiteEnvironment, rows: readonly Row[]): ServedStorages {
  const web = isFolder(join(site.root, 'public')) ? join(site.root, 'public') : site.root
  const open = new Map(storagesOf(site).map((storage) => [storage.uid, storage]))
  const closed: Storage[] = []
  for (const row of rows) {
    const uid = toInt(row.uid)
    const recorded = localStorageOf(row, web)
    const known = open.get(uid)
    if (!toBool(row.is_public) || !toBool(row.is_online)) {
      closed.push(...[known, recorded].filter((storage) => storage !== undefined))
      open.delete(uid)
      continue
    }
    // The options name its folder, or it is in the usual place.
    if (known !== undefined && (isFolder(known.path) || recorded === undefined)) continue
    if (recorded !== undefined && SERVABLE_WAY.test(recorded.name) && !isAbsolute(recorded.name)) {
      open.set(uid, recorded)
    } else {
      // A record must not be able to publish just any folder of the server.
      const advice = `Name its folder in the option "storages" of createSite(), as { ${uid}: 'path' }.`
      site.logger.warn(`Storage ${uid} is not served: it is no local folder inside ${web}. ${advice}`)
    }
  }
  return { open: [...open.values()], closed }
}

/** Its name is its way from the web folder, which is its URL in TYPO3. */
function localStorageOf(row: Row, web: string): Storage | undefined {
  const settings = readFlexSettings(toText(row.configuration))
  const basePath = 'value' in settings ? settings.value.basePath : undefined
  if (row.driver !== 'Local' || typeof basePath !== 'string' || basePath.trim() === '') return undefined
  const isRelative = 'value' in settings && settings.value.pathType !== 'absolute'
  const path = resolve(web, isRelative ? `./${basePath.trim()}` : basePath.trim())
  return { uid: toInt(row.uid), name: wayBetween(web, path), path }
}
