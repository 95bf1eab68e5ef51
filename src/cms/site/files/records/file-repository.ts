import { drive, type Eventually, type Work, wait } from '../../../../base/waiting/index.ts'
import type { EntryRules } from '../../../../cache/index.ts'
import { toInt, toText } from '../../../../languages/php/index.ts'
import { pageCacheTag, recordCacheTag } from '../../../data-handler/index.ts'
import type { Row, SiteRequest } from '../../contract/index.ts'
import { type Location, locate } from '../storage/public-folders.ts'
import { fieldsFromDisk, SiteFile } from './site-file.ts'

const REFERENCES = 'sys_file_reference'
const METADATA = 'sys_file_metadata'
const PAGE_LINK = /^(?:t3:\/\/page\?uid=)?(\d+)/

/** Reads the file records of one request, in batches. */
export class FileRepository {
  /** The file that FILES is at: `file:current`. A fragment that shows it takes on the rules of its reading. */
  current: { readonly file: SiteFile | undefined; readonly rules: EntryRules } | undefined
  readonly #request: SiteRequest
  readonly #metadata = new Map<number, Row | undefined>()
  readonly #files = new Map<Row, SiteFile>()
  readonly #references = new Map<number, Row>()
  readonly #withLoadedOwner = new Set<Row>()
  /** The references of a field, by `table.field` and the owner's uid. */
  readonly #relations = new Map<string, Map<number, Row[]>>()
  /** The uid of the record for `storage:identifier`, or 0. */
  readonly #uidsByPath = new Map<string, number>()

  constructor(request: SiteRequest) {
    this.#request = request
  }

  async file(uid: number): Promise<SiteFile | undefined> {
    return drive(this.#file(uid))
  }

  *#file(uid: number): Work<SiteFile | undefined> {
    const { records, site } = this.#request
    const row = yield* records.read('sys_file', uid)
    if (!row || row.missing) return undefined
    const known = this.#files.get(row)
    const location = known?.locate() ?? locate(site, `${row.storage}:${row.identifier}`)
    if (!location) {
      this.#warnOfStorage(toInt(row.storage))
      return undefined
    }
    // It is asked for each time, as that gives the cache its tags.
    const metadata = yield* this.#metadataOf(row)
    if (known !== undefined) return known
    const file = new SiteFile(
      site,
      location,
      Object.assign({}, row, metadata, { uid: row.uid, pid: row.pid }),
    )
    this.#files.set(row, file)
    return file
  }

  async files(uids: readonly number[]): Promise<SiteFile[]> {
    await this.#request.records.preload('sys_file', uids)
    return drive(findEach(uids, (uid) => this.file(uid)))
  }

  /** Files that exist on disk, with their records where they have some. */
  async filesAt(locations: readonly Location[]): Promise<SiteFile[]> {
    const uids = await this.#uidsAt(locations)
    await this.#request.records.preload('sys_file', uids)
    return drive(
      findEach([...locations.entries()], async ([index, location]) => {
        const uid = uids[index]
        if (!uid && location.folder.storage > 0) this.#request.page.addCacheTags('sys_file')
        const file = uid ? await this.file(uid) : undefined
        return file ?? new SiteFile(this.#request.site, location, fieldsFromDisk(location))
      }),
    )
  }

  async references(uids: readonly number[]): Promise<SiteFile[]> {
    const { records } = this.#request
    const unknown = uids.filter((uid) => !this.#references.has(uid))
    await records.preload(REFERENCES, unknown)
    const options = { keepUntranslated: true, anyPage: true }
    const all = await drive(
      findEach(uids, async (uid) => this.#references.get(uid) ?? records.get(REFERENCES, uid, options)),
    )
    const rows = await this.#withVisibleOwner(all)
    await this.#preloadTargets(rows)
    return drive(findEach(rows, (row) => drive(this.#referredToBy(row))))
  }

  /** A record whose files the visitor may see: a visible one, or a page that hands them down to the current one. */
  async owner(table: string, uid: number): Promise<Row | undefined> {
    const request = this.#request
    const includeHidden =
      table === 'pages' && request.rootline.some((page) => [page.uid, page._LOCALIZED_UID].includes(uid))
    return request.records.get(table, uid, { includeHidden, keepUntranslated: true })
  }

  /** The files in a record's field. The first call loads the field for all rows that came with the record. */
  relation(table: string, field: string, owner: Row): Eventually<SiteFile[]> {
    return drive(this.#relation(table, field, owner))
  }

  *#relation(table: string, field: string, owner: Row): Work<SiteFile[]> {
    const { site, records, page } = this.#request
    const isShared = site.database.schema.tables.get(table)?.columns.get(field)?.l10n_mode === 'exclude'
    const uidOf = (row: Row): number => toInt((!isShared && row._LOCALIZED_UID) || row.uid)
    const byOwner = this.#relations.get(`${table}.${field}`) ?? new Map<number, Row[]>()
    this.#relations.set(`${table}.${field}`, byOwner)
    if (!byOwner.has(uidOf(owner))) {
      const owners = [owner, ...records.batchOf(owner)].map(uidOf).filter((uid) => !byOwner.has(uid))
      const rows = yield* wait(this.#loadRelation(table, field, owners))
      for (const uid of owners) byOwner.set(uid, [])
      for (const row of rows) byOwner.get(toInt(row.uid_foreign))?.push(row)
    }
    // A new reference is stored on its owner's page.
    page.addCacheTags(pageCacheTag(toInt(table === 'pages' ? owner.uid : owner.pid)))
    return yield* findEach(byOwner.get(uidOf(owner)) ?? [], (row) => drive(this.#referredToBy(row)))
  }

  #warnOfStorage(uid: number): void {
    const { site } = this.#request
    const reported = site.shared(FileRepository, () => new Set<number>())
    if (reported.has(uid)) return
    reported.add(uid)
    site.logger.warn(
      `The files of storage ${uid} are left out. It must be public and online, with a folder in its record or in the option "storages".`,
    )
  }

  /** The first call for an owner loads those of all references that are known by then. */
  async #withVisibleOwner(references: readonly Row[]): Promise<Row[]> {
    const { site, records } = this.#request
    // A reference whose table we do not have goes by its own page.
    const ownerOf = (row: Row): [table: string, uid: number] =>
      site.database.schema.tables.has(toText(row.tablenames))
        ? [toText(row.tablenames), toInt(row.uid_foreign)]
        : [REFERENCES, toInt(row.uid)]
    if (!references.every((row) => this.#withLoadedOwner.has(row))) {
      const all = [...references.flatMap((row) => records.batchOf(row)), ...this.#references.values()]
      const owners = all.map(ownerOf)
      for (const table of new Set(owners.map(([table]) => table))) {
        await records.preload(
          table,
          owners.flatMap(([other, uid]) => (other === table ? uid : [])),
        )
      }
      for (const row of all) this.#withLoadedOwner.add(row)
    }
    return drive(findEach(references, async (row) => (await this.owner(...ownerOf(row))) && row))
  }

  async #loadRelation(table: string, field: string, owners: readonly number[]): Promise<Row[]> {
    const rows = await this.#request.records.find(
      REFERENCES,
      (query) => {
        const expr = query.expr()
        query.where(
          expr.in('uid_foreign', query.createNamedParameter(owners)),
          expr.eq('tablenames', query.createNamedParameter(table)),
          expr.eq('fieldname', query.createNamedParameter(field)),
        )
        query.orderBy('sorting_foreign').addOrderBy('uid')
      },
      { allLanguages: true, overlay: false, anyPage: true, tags: [] },
    )
    for (const row of rows) this.#references.set(toInt(row.uid), row)
    await this.#preloadTargets(rows)
    return rows
  }

  async #preloadTargets(references: readonly Row[]): Promise<void> {
    const files = references.map((row) => toInt(row.uid_local))
    const pages = references.map((row) => toInt(PAGE_LINK.exec(toText(row.link))?.[1]))
    await this.#request.records.preload('sys_file', files)
    await this.#request.records.preload('pages', pages)
  }

  *#referredToBy(reference: Row): Work<SiteFile | undefined> {
    this.#request.page.addCacheTags(recordCacheTag(REFERENCES, toInt(reference.uid)))
    return (yield* this.#file(toInt(reference.uid_local)))?.referredToBy(reference)
  }

  *#metadataOf(file: Row): Work<Row | undefined> {
    const { records, language, page } = this.#request
    if (!this.#metadata.has(toInt(file.uid))) {
      const batch = records.batchOf(file).map(({ uid }) => toInt(uid))
      const rows = yield* wait(
        records.find(
          METADATA,
          (query) => query.where(query.expr().in('file', query.createNamedParameter(batch))),
          // Metadata is overlaid in every kind of language: an image has its size in all of them.
          { language: { ...language, fallbackType: 'fallback' }, anyPage: true, tags: [] },
        ),
      )
      for (const uid of batch) this.#metadata.set(uid, undefined)
      for (const row of rows) this.#metadata.set(toInt(row.file), row)
    }
    const metadata = this.#metadata.get(toInt(file.uid))
    // A record or a translation that is yet to be made has no tag of its own.
    page.addCacheTags(
      metadata && language.languageId === 0 ? recordCacheTag(METADATA, toInt(metadata.uid)) : METADATA,
    )
    return metadata
  }

  async #uidsAt(locations: readonly Location[]): Promise<number[]> {
    const keyOf = ({ folder, name }: Location): string => `${folder.storage}:/${name}`
    const unknown = locations.filter((at) => at.folder.storage > 0 && !this.#uidsByPath.has(keyOf(at)))
    if (unknown.length > 0) {
      const identifiers = unknown.map(({ name }) => `/${name}`)
      const rows = await this.#request.records.find(
        'sys_file',
        (query) => query.where(query.expr().in('identifier', query.createNamedParameter(identifiers))),
        { anyPage: true, tags: [] },
      )
      for (const location of unknown) this.#uidsByPath.set(keyOf(location), 0)
      for (const row of rows) this.#uidsByPath.set(`${row.storage}:${row.identifier}`, toInt(row.uid))
    }
    return locations.map((location) => this.#uidsByPath.get(keyOf(location)) ?? 0)
  }
}

/** The request's repository. */
export function filesOf(request: SiteRequest): FileRepository {
  return request.local(FileRepository, () => new FileRepository(request))
}

function* findEach<Key, Found>(
  keys: readonly Key[],
  find: (key: Key) => Eventually<Found | undefined>,
): Work<Found[]> {
  const all: Found[] = []
  for (const key of keys) {
    const found = yield* wait(find(key))
    if (found !== undefined) all.push(found)
  }
  return all
}
