import { AssetCollector, AssetUses } from '../asset-collector/index.ts'
import { UsageError } from '../base/errors/index.ts'
import type { Moment } from '../cache/index.ts'
import { AssetRenderer } from './asset-renderer/asset-renderer.ts'
import {
  CacheScope,
  type FragmentOptions,
  type FragmentRenderer,
  type PageHost,
} from './caching/cache-scope.ts'
import { PagePolicy } from './csp/page-policy.ts'
import type { PageContent } from './declarations/page-content.ts'
import { PageDeclarations } from './declarations/page-declarations.ts'
import { type DocumentParts, fillDocument, isDocument } from './document/index.ts'
import type { LoaderPlan } from './loader/plan.ts'
import { PageMarkup } from './markup/page-markup.ts'
import type { ForeignPolicies, RenderTarget } from './markup/render-target.ts'
import type { PageEnvironment } from './page-environment.ts'
import { PageStream } from './stream/page-stream.ts'
import { PageTrace } from './tags/page-trace.ts'

/** How much is searched of a document that does not close its head. */
const USUAL_HEAD_LENGTH = 4096

/**
 * One page: its collector, its own lists of files and code, its title and meta tags. Get one from `res.page` or
 * `pw.createPage()`.
 *
 * @example
 * page.setTitle('Shop').addCssFile('site.css')
 * page.assets.addJavaScript('cart', 'cart.ts')
 * const html = page.inject(template)
 */
export class PageRenderer extends PageDeclarations {
  /** @internal The middleware changes it when a request enters a sub-app with a root of its own. */
  environment: PageEnvironment
  /** @internal Present with the options `inspector` and `earlyHints`. */
  trace: PageTrace | undefined
  /** @internal Set when the response goes to a running loader: the page's tags are then collected here. */
  plan: LoaderPlan | undefined
  /** @internal After rendering: whether a running loader would have been answered differently. */
  variesByLoader = false
  /** @internal The response has a Content Security Policy that we do not write, and that may refuse inline code. */
  hasForeignPolicy = false
  /** @internal After rendering: whether `bundle` has put stylesheets into the page. */
  hasInlinedFiles = false
  /** @internal The page is of a mail or the like, which no development server or loader will serve. */
  isApart = false
  /** @internal Local stylesheets go into the document. */
  embedsStyles = false
  /** @internal After rendering: whether the loader is inline because no policy was in sight. */
  hasInlineLoader = false
  /** @internal Set by the middleware. Only a page with the loader asks. */
  findForeignPolicies: (() => ForeignPolicies) | undefined
  /** @internal Present under the middleware. */
  host: PageHost | undefined
  /** @internal The request of the site that fills this page's uncached objects. */
  siteRequest: object | undefined
  /** @internal Absent until the page has to do with caching. */
  startedScope: CacheScope | undefined
  /** @internal What the request reads is no older than this. */
  startedAt: Moment
  /** The content that the listeners have seen. After `updateState()` they get to see the new one. */
  #announced: PageContent | undefined
  #policy: PagePolicy | undefined

  constructor(environment: PageEnvironment) {
    super(environment.overrides.makeInstance(AssetCollector))
    this.environment = environment
    this.startedAt = environment.cache.now()
    if (environment.inspector || environment.earlyHints) this.useTrace(new PageTrace())
  }

  /** Puts the page's tags into your document, or around your fragment. With nothing to add, `html` comes back as is. */
  inject(html: string): string {
    if (typeof html !== 'string') {
      const message = `inject() takes HTML as a string, not ${typeof html}. Await or decode it first.`
      throw new UsageError(3009, message, {})
    }
    const filled = fillDocument(
      html,
      this.#parts(() => isDocument(html), html),
    )
    return this.plan?.appendTo(filled) ?? filled
  }

  /** Writes a whole document around `setBodyContent()`. */
  render(): string {
    const parts = this.#parts(() => true, '')
    const { htmlTag = '<html>', bodyTag = '<body>', bodyContent = '' } = this.content.properties
    const frame = `<!DOCTYPE html>\n${htmlTag}\n<head>\n<meta charset="utf-8">\n</head>\n`
    if (parts.places) return fillDocument(`${frame}${bodyTag}\n${bodyContent}\n</body>\n</html>\n`, parts)
    // The body joins afterwards, so that nothing in it can be mistaken for the frame.
    const opening = fillDocument(`${frame}<body></body>`, { ...parts, footer: '' }).slice(
      0,
      -'<body></body>'.length,
    )
    return `${opening}${bodyTag}\n${bodyContent}\n${parts.footer}</body>\n</html>\n`
  }

  /**
   * The fragment's HTML, from the cache or from `render`. Either way, this page gets all that the fragment declared.
   *
   * @example
   * const html = await page.cached('teaser', { ttl: 60, tags: ['news'] }, (fragment) => renderTeaser(fragment))
   */
  cached(key: string, options: FragmentOptions, render: FragmentRenderer): Promise<string> {
    return this.active.scope.cached(key, options, render)
  }

  /** A part that is rendered on each request, even inside something cached. Print the result as it is. */
  hole(name: string, data?: unknown): Promise<string> {
    return this.active.scope.hole(name, data)
  }

  /** Tags the fragment or page that is being rendered, and all that contain it. */
  addCacheTags(...tags: string[]): this {
    this.active.scope.rules.addTags(tags)
    return this
  }

  /** The tags so far, those of fragments included. */
  getCacheTags(): readonly string[] {
    return this.active.scope.rules.tags
  }

  /** The fragment or page that is being rendered, and all that contain it, expire in `seconds` at the latest. */
  limitCacheLifetime(seconds: number): this {
    this.active.scope.rules.limitLifetime(seconds)
    return this
  }

  /** The fragment or page that is being rendered, and all that contain it, are neither stored nor shared. */
  disableCache(): this {
    this.active.scope.rules.disable()
    return this
  }

  /** The source that names a file of this app on any machine: a path under the root, or an `EXT:` path. */
  sourceOf(file: string): string {
    return this.environment.paths.sourceOf(file)
  }

  /** This response's nonce, for tags of your own. There is one with `csp: 'nonce'`, or after `setNonce()`. */
  getNonce(): string | undefined {
    return (this.startedScope?.rootPage ?? this).policy.nonce
  }

  /** Uses the app's own nonce for this page's tags. */
  setNonce(nonce: string): this {
    this.policy.useNonce(nonce)
    return this
  }

  /**
   * After `inject()` or `render()`: a policy that allows the page's tags, built on the `existing` one. The middleware
   * sends it for you. There is none without the `csp` option.
   */
  getContentSecurityPolicy(existing?: string): string | undefined {
    return this.policy.header(existing)
  }

  /** @internal The page of the fragment or hole that is being rendered here, or else this one. */
  get active(): PageRenderer {
    return this.startedScope?.activePage ?? this
  }

  /** @internal */
  get scope(): CacheScope {
    this.startedScope ??= new CacheScope(this)
    return this.startedScope
  }

  /** @internal An empty page of the same app. */
  createSibling(): PageRenderer {
    return this.environment.overrides.makeInstance(PageRenderer, this.environment)
  }

  /** @internal Says in development what will break this page, and how to cure it. */
  warn(problem: string): void {
    this.environment.warnings?.report(problem, this.trace)
  }

  /** @internal */
  useTrace(trace: PageTrace): void {
    this.trace = trace
    if (this.environment.inspector) this.assets.uses ??= new AssetUses()
  }

  /** @internal */
  get policy(): PagePolicy {
    this.#policy ??= new PagePolicy(this.environment.csp)
    return this.#policy
  }

  /** @internal The head's events fire when the head leaves, and the footer's at the end. */
  createStream(): PageStream {
    const renderer = this.environment.overrides.makeInstance(AssetRenderer, this.environment)
    let isDocument = true
    let ownHead = ''
    const markup = new PageMarkup(
      this.environment,
      this.#target(
        renderer,
        () => isDocument,
        () => ownHead,
      ),
    )
    return new PageStream({
      places: () => this.content.properties,
      opening: (found, head) => {
        isDocument = found
        ownHead = head
        renderer.dispatchEvents(this.assets, 'head')
        return markup.opening()
      },
      late: () => markup.late(),
      closing: () => {
        renderer.dispatchEvents(this.assets, 'footer')
        return markup.closing()
      },
    })
  }

  #parts(isDocument: () => boolean, html: string): DocumentParts {
    const renderer = this.environment.overrides.makeInstance(AssetRenderer, this.environment)
    if (this.#announced !== this.content) {
      this.#announced = this.content
      renderer.dispatchEvents(this.assets, 'head')
      renderer.dispatchEvents(this.assets, 'footer')
    }
    return new PageMarkup(
      this.environment,
      this.#target(renderer, isDocument, () => headOf(html)),
    ).whole(html)
  }

  #target(renderer: AssetRenderer, isDocument: () => boolean, head: () => string): RenderTarget {
    const policy = this.environment.csp === undefined ? this.#policy : this.policy
    const { trace, plan, hasForeignPolicy } = this
    const keepsTagsApart = renderer.renderAsset !== AssetRenderer.prototype.renderAsset
    return { page: this, renderer, keepsTagsApart, policy, hasForeignPolicy, trace, plan, isDocument, head }
  }
}

function headOf(html: string): string {
  const end = html.indexOf('</head>')
  return html.slice(0, end === -1 ? USUAL_HEAD_LENGTH : end)
}
