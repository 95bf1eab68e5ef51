import type { IncomingMessage } from 'node:http'
import { EMPTY_TREE } from '../../../languages/typoscript/index.ts'
import type { PageRenderer } from '../../../page-renderer/index.ts'
import type {
  Config,
  RootlineMount,
  Row,
  SiteEnvironment,
  SiteLanguage,
  SiteRequest,
} from '../contract/index.ts'
import { Records, tagsOfRow } from '../records/index.ts'
import { Audience } from './audience.ts'
import { RegisterStack } from './register-stack.ts'
import { type CachedQuery, VisitorInput } from './visitor-input.ts'

/** What is known of a request before any record is read. */
export interface RequestStart {
  readonly site: SiteEnvironment
  /** With its query. */
  readonly url: URL
  readonly language: SiteLanguage
  readonly page: PageRenderer
  readonly http: IncomingMessage | undefined
  readonly now: number
  readonly workspace: number
  readonly groups: readonly number[]
  readonly isPreview: boolean
  readonly usesCache: boolean
  readonly cachedQuery: CachedQuery
}

/** A `SiteRequest`, as the site itself sees it: it is filled in step by step, and knows what the cache must know. */
export class Visit implements SiteRequest {
  readonly site: SiteEnvironment
  readonly url: URL
  readonly language: SiteLanguage
  readonly now: number
  readonly workspace: number
  readonly groups: readonly number[]
  typeNum: number
  readonly registers: RegisterStack = new RegisterStack()
  readonly audience: Audience = new Audience()
  readonly records: Records
  readonly input: VisitorInput
  /** Reading this one is not noted. */
  readonly incoming: IncomingMessage | undefined
  /** It shows a workspace or another time. */
  readonly isPreview: boolean
  /** A preview neither reads the cache nor writes to it. */
  usesCache: boolean
  mounts: readonly RootlineMount[] = []
  setup: Config = EMPTY_TREE
  constants: ReadonlyMap<string, string> = new Map()
  config: Config = EMPTY_TREE
  readonly #page: PageRenderer
  #pageRecord: Row = {}
  #rootline: readonly Row[] = []
  readonly #locals = new Map<unknown, unknown>()

  constructor(start: RequestStart) {
    this.site = start.site
    this.url = new URL(start.url)
    this.url.search = ''
    this.url.hash = ''
    this.language = start.language
    this.now = start.now
    this.workspace = start.workspace
    this.groups = start.groups
    this.isPreview = start.isPreview
    this.usesCache = start.usesCache && !start.isPreview
    this.incoming = start.http
    this.input = new VisitorInput(start.url, start.cachedQuery)
    this.typeNum = Number(start.url.searchParams.getAll('type').at(-1) ?? 0)
    this.#page = start.page
    this.records = new Records(this)
  }

  get page(): PageRenderer {
    return this.#page.active
  }

  /** It came with the route, so a fragment that shows it has yet to get its tags. The same goes for the rootline. */
  get pageRecord(): Row {
    this.#dependOn([this.#pageRecord])
    return this.#pageRecord
  }

  set pageRecord(row: Row) {
    this.#pageRecord = row
  }

  get rootline(): readonly Row[] {
    this.#dependOn(this.#rootline)
    return this.#rootline
  }

  set rootline(rows: readonly Row[]) {
    this.#rootline = rows
  }

  /** For loading ahead. Reading these is not noted. */
  get rootlineUids(): number[] {
    return this.#rootline.map(({ uid }) => Number(uid))
  }

  get http(): IncomingMessage | undefined {
    this.#keepOutOfCache()
    return this.incoming
  }

  query(name: string): unknown {
    if (this.input.noteRead(name)) this.#keepOutOfCache()
    return this.input.values[name]
  }

  queryAll(): Row {
    if (this.input.noteRead()) this.#keepOutOfCache()
    return this.input.values
  }

  queryString(): string {
    if (this.input.noteRead()) this.#keepOutOfCache()
    return this.input.text
  }

  get routeArguments(): Readonly<Record<string, string>> {
    if (this.input.hasArbitraryPath) this.#keepOutOfCache()
    return this.input.pathValues
  }

  header(name: string): string | undefined {
    return this.http?.headers[name.toLowerCase()]?.toString()
  }

  local<Value>(key: unknown, create: () => Value): Value {
    if (!this.#locals.has(key)) this.#locals.set(key, create())
    return this.#locals.get(key) as Value
  }

  #dependOn(pages: readonly Row[]): void {
    const scope = this.page.startedScope
    if (!scope?.isRecording) return
    for (const row of pages) scope.rules.addTags(tagsOfRow('pages', row, this.language))
  }

  #keepOutOfCache(): void {
    this.input.hasReadArbitraryValue = true
    this.page.disableCache()
  }
}
