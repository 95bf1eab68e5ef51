import { hash } from 'node:crypto'
import { UsageError } from '../../base/errors/index.ts'
import { type EntryOptions, EntryRules } from '../../cache/index.ts'
import { findPageRenderer, runWithPage } from '../current-page.ts'
import type { PageRenderer } from '../page-renderer.ts'
import { canReplay } from './can-replay.ts'
import type { UsedFile } from './file-versions.ts'
import { type Filling, HoleMarkers } from './hole-markers.ts'
import { type Hole, holdsNonce, isRecording, type Recording, withOuterUrls } from './recording.ts'

/** Renders a fragment's HTML, and declares what it needs on `fragment`. */
export type FragmentRenderer = (fragment: PageRenderer) => string | Promise<string>

/** Options of `page.cached()`. */
export interface FragmentOptions extends EntryOptions {
  /** Handed to the fragment's holes for this request, unless it is inside something else that is cached. Not stored. */
  readonly holeContext?: unknown
}

/** The request that a page belongs to. */
export interface PageHost {
  readonly call: {
    readonly request: unknown
    locals?(): object
    client?(): { protocol: string; host: string | undefined }
  }
  onFirstFragment: (() => void) | undefined
}

/** What a site lays down for all fragments of a request. */
export interface SiteTerms {
  /** Names its TypoScript and settings. A fragment that was made under others is a miss. */
  readonly revision?: string
  /** A preview neither reads fragments nor stores them. */
  readonly isPreview?: boolean
  /** Names the groups of a visitor who is logged in. What is rendered for them is kept apart from what guests get. */
  readonly groups?: string | undefined
}

/**
 * - `live`: its HTML is for this request only.
 * - `fragment`: it is being recorded, and its holes are filled afterwards.
 * - `page`: it is being recorded, but nothing can be awaited afterwards, so its holes are rendered at once.
 */
type Mode = 'live' | 'fragment' | 'page'

/** A page's part in caching. Fragments and holes have pages of their own, which form a tree below the request's. */
export class CacheScope {
  rules: EntryRules = new EntryRules()
  readonly #page: PageRenderer
  readonly #parent: CacheScope | undefined
  readonly #root: CacheScope
  #mode: Mode = 'live'
  #isOpen = true
  /** Only the root has them. */
  #markers: HoleMarkers | undefined
  #terms: SiteTerms | undefined
  /** The versions of the files that the recording is made from, by their sources. */
  #files: Map<string, string> | undefined

  constructor(page: PageRenderer, parent?: CacheScope, isApart = false) {
    this.#page = page
    this.#parent = parent
    this.#root = parent === undefined || isApart ? this : parent.#root
  }

  /** Runs `work` on a page that shares nothing with `outer`. Meanwhile `res.page` and `res.render()` mean that page. */
  static async runApart(
    page: PageRenderer,
    outer: PageRenderer | undefined,
    work: () => Promise<string>,
  ): Promise<string> {
    if (outer !== undefined) outer.scope.#announceChild()
    const scope = new CacheScope(page, outer?.scope, true)
    page.startedScope = scope
    if (outer !== undefined) page.startedAt = outer.scope.rootPage.startedAt
    try {
      return await runWithPage(page, work)
    } finally {
      scope.#isOpen = false
    }
  }

  /** The request's own page. */
  get rootPage(): PageRenderer {
    return this.#root.#page
  }

  get isRecording(): boolean {
    return this.#mode !== 'live'
  }

  get hasMarkedHoles(): boolean {
    return this.#root.#markers !== undefined
  }

  /** The innermost page below this one whose render is running here. Another request's context gives this one. */
  get activePage(): PageRenderer {
    let innermost: PageRenderer | undefined
    for (let scope = findPageRenderer()?.startedScope; scope !== undefined; scope = scope.#parent) {
      if (scope === this) return innermost ?? this.#page
      if (scope.#isOpen) innermost ??= scope.#page
    }
    return this.#page
  }

  get terms(): SiteTerms | undefined {
    return this.#root.#terms
  }

  set terms(terms: SiteTerms | undefined) {
    this.#root.#terms = terms
  }

  /** What is being recorded here, and all that contains it, is good only while these files stay as they are. */
  dependOn(files: readonly UsedFile[]): void {
    for (const file of files) {
      const [source, version] = this.#page.environment.fileVersions.note(file)
      this.#files?.set(source, version)
    }
  }

  async cached(key: string, options: FragmentOptions, render: FragmentRenderer): Promise<string> {
    if (typeof options !== 'object' || options === null || typeof render !== 'function') {
      const message = `cached("${key}") takes a key, options such as { ttl: 60 }, and a function that gives HTML.`
      throw new UsageError(8024, message, { key })
    }
    const { environment } = this.#page
    const { holeContext, ...entryOptions } = options
    const { revision, isPreview, groups } = this.terms ?? {}
    if (isPreview) return this.replay(await this.record(key, this.rules, render), holeContext)
    const isOfThisSite = (made: Recording): boolean =>
      revision === undefined || made.revision === undefined || made.revision === revision
    const ownKey =
      groups === undefined ? key : `pagewright-groups:${hash('sha256', `${groups} ${key}`, 'base64url')}`
    const entry = await environment.cache.obtain<Recording>(ownKey, entryOptions, {
      variantOf: key,
      render: (rules) => this.record(key, rules, render),
      accepts: (value) => isRecording(value) && isOfThisSite(value) && canReplay(value, environment),
      within: this.rules,
      since: this.rootPage.startedAt,
    })
    this.#page.trace?.noteCache(key, entry.isHit ? 'hit' : 'miss')
    this.rules.include(entry)
    return this.replay(entry.value, holeContext)
  }

  async hole(name: string, data: unknown, context?: unknown): Promise<string> {
    // An unknown name fails here, where the caller is.
    this.#page.environment.holes.rendererOf(name)
    const hole: Hole = JSON.parse(JSON.stringify({ hole: name, data }))
    return this.#place(hole, await this.#fill(hole, context))
  }

  /** Declares what was recorded on this page, and gives its HTML. */
  async replay({ parts, state, files = [] }: Recording, context?: unknown): Promise<string> {
    for (const [source, version] of files) this.#files?.set(source, version)
    const fillings = await Promise.all(
      parts.map((part) => (typeof part === 'string' ? undefined : this.#fill(part, context))),
    )
    this.#page.mergeState(state)
    return parts
      .map((part, at) => (typeof part === 'string' ? part : this.#place(part, fillings[at])))
      .join('')
  }

  /**
   * Records the whole page from here until the returned function gets its HTML. What the page was told before
   * belongs to this request alone, so it is set aside meanwhile.
   */
  recordPage(rules: EntryRules): (html: string) => { recording: Recording; html: string } {
    const page = this.#page
    const before = page.getState()
    page.updateState(page.createSibling().getState())
    this.rules = rules
    this.#mode = 'page'
    this.#files = new Map()
    return (html) => {
      this.#mode = 'live'
      const state = page.getState()
      page.updateState(before).mergeState(state)
      const marked = this.#markers?.split(html, state) ?? [html]
      const filled = marked.map((part) =>
        typeof part === 'string' ? part : this.#place(part.hole, part.filling),
      )
      const parts = marked.map((part) => (typeof part === 'string' ? part : part.hole))
      return {
        recording: withOuterUrls({ parts, state, ...this.#origin() }, before.urls),
        html: filled.join(''),
      }
    }
  }

  /** Renders on a page of its own, for a caller that stores the recording itself. */
  async record(key: string, rules: EntryRules, render: FragmentRenderer): Promise<Recording> {
    const scope = this.#createChild()
    scope.rules = rules
    scope.#mode = 'fragment'
    scope.#files = new Map()
    const { html, state } = await scope.#run(`The fragment "${key}"`, render)
    const parts = this.partsOf(html, state)
    const recording = withOuterUrls({ parts, state, ...scope.#origin() }, this.#urlsSoFar())
    if (holdsNonce(recording, [this.rootPage.getNonce()])) rules.disable()
    return recording
  }

  /** Recorded HTML, cut at its holes. */
  partsOf(html: string, state = this.#page.getState()): Recording['parts'] {
    const marked = this.#root.#markers?.split(html, state) ?? [html]
    return marked.map((part) => (typeof part === 'string' ? part : part.hole))
  }

  async #fill({ hole, data }: Hole, context: unknown): Promise<Filling | undefined> {
    if (this.#mode === 'fragment') return undefined
    const render = this.#page.environment.holes.rendererOf(hole)
    // A cached page is served without the code that has the context.
    const given = this.#mode === 'live' ? context : undefined
    return this.#createChild().#run(`The hole "${hole}"`, (page) =>
      render(page, structuredClone(data), this.rootPage.host?.call.request, given),
    )
  }

  #place(hole: Hole, filling: Filling | undefined): string {
    if (this.#mode === 'live' && filling !== undefined) {
      this.#page.mergeState(filling.state)
      return filling.html
    }
    this.#root.#markers ??= new HoleMarkers()
    return this.#root.#markers.mark({ hole, filling })
  }

  #origin(): Pick<Recording, 'files' | 'revision'> {
    return { files: this.#files?.size ? [...this.#files] : undefined, revision: this.terms?.revision }
  }

  #announceChild(): void {
    const { host } = this.rootPage
    host?.onFirstFragment?.()
    if (host !== undefined) host.onFirstFragment = undefined
  }

  #urlsSoFar(): NonNullable<Recording['state']['urls']> {
    return [...this.#page.content.urls, ...(this.#parent === undefined ? [] : this.#parent.#urlsSoFar())]
  }

  #createChild(): CacheScope {
    this.#announceChild()
    const page = this.#page.createSibling()
    if (this.#page.trace !== undefined) page.useTrace(this.#page.trace)
    page.startedScope = new CacheScope(page, this)
    return page.startedScope
  }

  async #run(label: string, render: FragmentRenderer): Promise<Filling> {
    const page = this.#page
    try {
      const html = await runWithPage(page, () => render(page))
      if (typeof html === 'string') return { html, state: page.getState() }
      throw new UsageError(8025, `${label} must give its HTML as a string, not ${typeof html}.`, {})
    } finally {
      this.#isOpen = false
    }
  }
}
