import { drive, type Work } from '../../../base/waiting/index.ts'
import { pageCacheTag, recordCacheTag } from '../../data-handler/index.ts'
import type { QueryBuilder, Sql, Table } from '../../database/index.ts'
import type { Row } from '../contract/config-and-row.ts'
import type { SiteLanguage } from '../contract/site-language.ts'
import type { SiteRequest } from '../contract/site-request.ts'
import { type Family, FamilyInLanguage } from './family.ts'
import { findRows } from './find-rows.ts'
import { bestTranslation, languageIdOf, originalOf, overlay, showsUntranslated } from './overlay.ts'
import { PageAccess } from './page-access.ts'
import { RecordStore } from './record-store.ts'
import { isUid } from './uids.ts'
import { expireAt, isVisible, type Visitor } from './visibility.ts'
import type { AliasedTable } from './visitor-query.ts'
import { hasUid } from './workspace.ts'

/** What {@link Records} reads of a request. It looks at `page` and `language` anew each time. */
export type RecordsContext = Pick<SiteRequest, 'site' | 'page' | 'language' | 'now' | 'workspace' | 'groups'>

/** How to read a record. */
export interface GetOptions {
  /** Default: the request's. */
  readonly language?: SiteLanguage | undefined
  /** Also hidden and timed records, those for other groups, and those on such pages. */
  readonly includeHidden?: boolean
  /** Also records for other groups. */
  readonly anyGroup?: boolean
  /** Also records on or below a page that the visitor may not see. */
  readonly anyPage?: boolean
  /** @internal Also a record that is hidden, if nothing else keeps it from the visitor. */
  readonly seesHidden?: boolean
  /** Keeps a record that has no translation, whatever the language's `fallbackType`. */
  readonly keepUntranslated?: boolean
  /** With `false`, rows come as they are stored. */
  readonly overlay?: boolean
}

/** How to run a query. */
export interface FindOptions extends Omit<GetOptions, 'includeHidden' | 'anyGroup' | 'seesHidden'> {
  /** Leaves out the condition on the language. */
  readonly allLanguages?: boolean
  /** Also records of the language that have no original. Default: in strict languages. */
  readonly includeFloating?: boolean | undefined
  /** The cache tags that are flushed when the result can change. Default: the table's name. */
  readonly tags?: readonly string[]
  /** Joined tables, whose pages and whose start and end times count too. */
  readonly joined?: readonly AliasedTable[]
}

/**
 * Reads records as one request may see them: visible, on a visible page, translated, and in its workspace. Each read gives the page that
 * is being rendered its cache tags and its lifetime, also when no query is needed.
 *
 * @example
 * const news = await records.find('news', (query) => query.orderBy('published', 'DESC').setMaxResults(5))
 */
export class Records {
  readonly #request: RecordsContext
  readonly #stores = new Map<string, RecordStore>()
  readonly #overlays = new Map<Row, Row>()
  /** What each row was loaded with: the rows of a query, or the batch of its family. */
  readonly #batches = new Map<Row, Row[] | FamilyInLanguage>()
  readonly #visibleBatches = new Map<Family[], { size: number; language: SiteLanguage; rows: Row[] }>()
  /** By table, the results of `find` that {@link preloadWithFound} has yet to load. */
  readonly #found = new Map<string, (readonly Row[])[]>()
  readonly #access: PageAccess

  constructor(request: RecordsContext) {
    this.#request = request
    this.#access = new PageAccess(request, this.#storeOf('pages'))
  }

  /** A visible page that exists in the language. */
  page(uid: number, language?: SiteLanguage): Promise<Row | undefined> {
    return this.get('pages', uid, { language })
  }

  /** The visible pages below a page, in their order, of all types and also with `nav_hide`. */
  async subpages(uid: number, options: GetOptions = {}): Promise<Row[]> {
    return drive(this.readSubpages(uid, options))
  }

  /** @internal */
  *readSubpages(uid: number, options: GetOptions = {}): Work<Row[]> {
    const store = this.#storeOf('pages')
    if (!options.includeHidden && !options.anyPage) {
      if (!this.#access.isLoaded(uid)) yield this.#access.load([uid])
      if (!this.#access.admits(uid, 'pages', this.#visitorFor(options))) return []
    }
    const families = yield* store.childrenOf(uid)
    this.#request.page.addCacheTags(pageCacheTag(uid))
    for (const { times } of families) this.#expireAt(times)
    return families
      .map((family) => this.#present(store.table, family, options))
      .filter((row) => row !== undefined)
  }

  /** @internal Loads the pages below these in one query. */
  loadSubpages(uids: readonly number[]): Work<void> {
    return this.#storeOf('pages').loadChildren(uids)
  }

  /** The pages from the site's root down to this one, hidden ones too. A page outside the site has another first page. */
  async rootline(uid: number, language?: SiteLanguage): Promise<Row[]> {
    return drive(this.readRootline(uid, language))
  }

  /** @internal */
  *readRootline(uid: number, language?: SiteLanguage): Work<Row[]> {
    const options = { language, includeHidden: true, keepUntranslated: true }
    const store = this.#storeOf('pages')
    const uids = yield* this.#access.uidsUpFrom(uid)
    return uids
      .reverse()
      .map((one) => this.#loaded(store, one, options))
      .filter((page) => page !== undefined)
  }

  /** @internal The uids of the rootline alone, from this page upwards. */
  uidsUpFrom(uid: number): Work<number[]> {
    return this.#access.uidsUpFrom(uid)
  }

  /** The uids of the pages that have one of these slugs in some language, be they visible or not. */
  async pagesWithSlug(slugs: readonly string[]): Promise<number[]> {
    const store = this.#storeOf('pages')
    const rows = await store.rowsWhere((query) => query.expr().in('slug', query.createNamedParameter(slugs)))
    const uids = [...new Set(rows.map((row) => originalOf(store.table, row) || Number(row.uid)))]
    // Their rootlines come next, and these spare a query each.
    if (uids.length > 0)
      await store.load([...uids, ...rows.map(({ pid }) => Number(pid)), this.#request.site.rootPageId])
    return uids
  }

  /** One record, with its translation laid over it. */
  async get(table: string, uid: number, options: GetOptions = {}): Promise<Row | undefined> {
    return drive(this.read(table, uid, options))
  }

  /** @internal As `get`, without a promise where the record is loaded. `readSubpages` and `readRootline` are alike. */
  *read(table: string, uid: number, options: GetOptions = {}): Work<Row | undefined> {
    const store = this.#storeOf(table)
    if (!store.has(uid)) yield store.load([uid])
    const row = this.#loaded(store, uid, options)
    const family = store.get(uid)
    if (row === undefined || family === undefined || options.includeHidden || options.anyPage) return row
    const access = this.#access
    const holder = access.holderOf(table, family.row)
    if (!access.isLoaded(holder)) {
      yield access.load([holder, ...family.batch.map(({ row }) => access.holderOf(table, row))])
    }
    return access.admits(holder, table, this.#visitorFor({ anyGroup: options.anyGroup === true }))
      ? row
      : undefined
  }

  /** Loads records in one query, so that `get` and `page` need none for them. */
  async preload(table: string, uids: readonly number[]): Promise<void> {
    return drive(this.load(table, uids))
  }

  /** @internal Whether the database has been asked for this record. */
  isLoaded(table: string, uid: number): boolean {
    return this.#storeOf(table).has(uid)
  }

  /** @internal */
  *load(table: string, uids: readonly number[]): Work<void> {
    const store = this.#storeOf(table)
    if (uids.some((uid) => isUid(uid) && !store.has(uid))) yield store.load(uids)
  }

  /** @internal Loads a record together with those that `find` has given, as a list often links to each of its rows. */
  async preloadWithFound(table: string, uid: number): Promise<void> {
    const store = this.#storeOf(table)
    if (store.has(uid)) return
    const rows = this.#found.get(table)?.splice(0).flat() ?? []
    await store.load([uid, ...rows.map((row) => Number(row.uid))])
  }

  /** The visible rows of a query. `build` gets it with its table, and adds conditions, joins, order and limit. */
  async find(
    name: string,
    build: (query: QueryBuilder) => unknown,
    options: FindOptions = {},
  ): Promise<Row[]> {
    const { site } = this.#request
    const { language = this.#request.language, tags = [name] } = options
    const table = site.database.schema.table(name)
    const stored = await findRows(this.#request, this.#access, table, build, { ...options, language })
    this.#request.page.addCacheTags(...tags)

    const rows = options.overlay === false ? stored : await this.#translate(table, stored, language, options)
    const batch = [...rows]
    for (const row of rows) this.#batches.set(row, batch)
    if (this.#found.get(name)?.push(batch) === undefined) this.#found.set(name, [batch])
    return rows
  }

  /** A condition for `find` that matches these uids. Unlike one on `uid`, it also finds their drafts. */
  hasUid(query: QueryBuilder, table: string, uids: readonly number[]): Sql {
    const list = query.createNamedParameter(uids)
    return hasUid(query.expr(), this.#storeOf(table).table, list, this.#request.workspace)
  }

  /** The rows that were loaded together with this one, itself included. */
  batchOf(row: Row): readonly Row[] {
    const batch = this.#batches.get(row) ?? [row]
    return Array.isArray(batch) ? batch : this.#rowsOf(batch.family.table, batch.family.batch, batch.language)
  }

  #storeOf(table: string): RecordStore {
    const known = this.#stores.get(table)
    if (known !== undefined) return known
    const { site, workspace } = this.#request
    const store = new RecordStore(site.database, site.database.schema.table(table), workspace)
    this.#stores.set(table, store)
    return store
  }

  /** A record that the store has been asked for. Its page is not looked at. */
  #loaded(store: RecordStore, uid: number, options: GetOptions): Row | undefined {
    const family = store.get(uid)
    this.#request.page.addCacheTags(family?.tag ?? recordCacheTag(store.table.name, uid))
    if (family === undefined) return undefined
    this.#dependOn(store.table, family, options.language ?? this.#request.language)
    return this.#present(store.table, family, options)
  }

  /** Overlays the rows of a query, which may have more or fewer fields than their table. */
  async #translate(table: Table, rows: Row[], language: SiteLanguage, options: FindOptions): Promise<Row[]> {
    if (language.languageId === 0 || !table.ctrl.transOrigPointerField) return rows
    const store = this.#storeOf(table.name)
    await store.load(rows.map((row) => Number(row.uid)))
    return rows.flatMap<Row>((row) => {
      const family = store.get(Number(row.uid))
      if (family === undefined) return row
      this.#expireAt(family.times)
      const translation = this.#translationOf(table, family, language)
      if (translation) return overlay(row, translation)
      return options.keepUntranslated || showsUntranslated(table, family.row, language) ? row : []
    })
  }

  #translationOf(table: Table, family: Family, language: SiteLanguage, anyGroup = false): Row | undefined {
    if (family.translations.length === 0) return undefined
    if (language.fallbackType === 'free' && table.name !== 'pages') return undefined
    const visitor = anyGroup ? this.#visitorFor({ anyGroup }) : this.#request
    const visible = family.translations.filter((row) => isVisible(table, row, visitor))
    return bestTranslation(table, visible, language)
  }

  #visitorFor({ anyGroup, seesHidden }: GetOptions): Visitor {
    return { now: this.#request.now, groups: anyGroup ? undefined : this.#request.groups, seesHidden }
  }

  #view(table: Table, family: Family, options: GetOptions): Row | undefined {
    const { row } = family
    const { language = this.#request.language } = options
    if (!options.includeHidden && !isVisible(table, row, this.#visitorFor(options))) return undefined
    if (options.overlay === false) return row
    const translation = this.#translationOf(table, family, language, options.anyGroup)
    if (translation === undefined) {
      const isShown =
        options.keepUntranslated || originalOf(table, row) !== 0 || showsUntranslated(table, row, language)
      return isShown ? row : undefined
    }
    const translated = this.#overlays.get(translation) ?? overlay(row, translation)
    this.#overlays.set(translation, translated)
    return translated
  }

  #present(table: Table, family: Family, options: GetOptions): Row | undefined {
    const row = this.#view(table, family, options)
    if (row === undefined) return undefined
    const { language = this.#request.language } = options
    this.#batches.set(row, new FamilyInLanguage(family, language))
    return row
  }

  #rowsOf(table: Table, batch: Family[], language: SiteLanguage): Row[] {
    const known = this.#visibleBatches.get(batch)
    if (known?.size === batch.length && known.language === language) return known.rows
    const options = { language, includeHidden: true, keepUntranslated: true }
    const rows = batch.map((family) => this.#view(table, family, options)).filter((row) => row !== undefined)
    this.#visibleBatches.set(batch, { size: batch.length, language, rows })
    return rows
  }

  #dependOn(table: Table, family: Family, language: SiteLanguage): void {
    this.#expireAt(family.times)
    if (language.languageId === 0 || !table.ctrl.transOrigPointerField) return
    const { row, translations } = family
    const tags = translations.map(({ uid }) => recordCacheTag(table.name, Number(uid)))
    // A translation that is yet to be made has no uid. Only its page tells of it.
    if (!translations.some((translation) => languageIdOf(table, translation) === language.languageId)) {
      tags.push(pageCacheTag(Number(table.name === 'pages' ? row.uid : row.pid)))
    }
    this.#request.page.addCacheTags(...tags)
  }

  #expireAt(times: readonly number[]): void {
    for (const time of times) expireAt(this.#request.page, this.#request.now, time)
  }
}
