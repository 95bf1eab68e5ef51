import { UsageError } from '../errors/index.ts'
import { AssetRenderer } from './asset-renderer.ts'
import { PagePolicy } from './csp/page-policy.ts'
import { type DocumentParts, fillDocument, isDocument } from './document/index.ts'
import type { PageContent } from './page-content.ts'
import { PageDeclarations } from './page-declarations.ts'
import type { PageEnvironment } from './page-environment.ts'
import type { RenderTarget } from './page-markup.ts'
import { PageTrace } from './page-trace.ts'
import { PageStream } from './stream/page-stream.ts'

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
  /** The content that the listeners have seen. After `updateState()` they get to see the new one. */
  #announced: PageContent | undefined
  #policy: PagePolicy | undefined

  constructor(environment: PageEnvironment) {
    super()
    this.environment = environment
    if (environment.inspector || environment.earlyHints) this.useTrace(new PageTrace())
  }

  /** Puts the page's tags into your document, or around your fragment. With nothing to add, `html` comes back as is. */
  inject(html: string): string {
    if (typeof html !== 'string') {
      const message = `inject() takes HTML as a string, not ${typeof html}. Await or decode it first.`
      throw new UsageError(3009, message, {})
    }
    return fillDocument(
      html,
      this.#parts(() => isDocument(html)),
    )
  }

  /** Writes a whole document around `setBodyContent()`. */
  render(): string {
    const parts = this.#parts(() => true)
    const { htmlTag = '<html>', bodyTag = '<body>', bodyContent = '' } = this.content.properties
    // The body joins afterwards, so that nothing in it can be mistaken for the frame.
    const frame = `<!DOCTYPE html>\n${htmlTag}\n<head>\n<meta charset="utf-8">\n</head>\n`
    const opening = fillDocument(`${frame}<body></body>`, { ...parts, footer: '' }).slice(
      0,
      -'<body></body>'.length,
    )
    return `${opening}${bodyTag}\n${bodyContent}\n${parts.footer}</body>\n</html>\n`
  }

  /** The source that names a file of this app on any machine: a path under the root, or an `EXT:` path. */
  sourceOf(file: string): string {
    return this.environment.paths.sourceOf(file)
  }

  /** This response's nonce, for tags of your own. There is one with `csp: 'nonce'`, or after `setNonce()`. */
  getNonce(): string | undefined {
    return this.policy.nonce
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

  /** @internal */
  useTrace(trace: PageTrace): void {
    this.trace = trace
    this.assets.onUse = (asset) => trace.noteUse(asset)
  }

  /** @internal */
  get policy(): PagePolicy {
    this.#policy ??= new PagePolicy(this.environment.csp)
    return this.#policy
  }

  /** @internal The head's events fire when the head leaves, and the footer's at the end. */
  createStream(): PageStream {
    const renderer = new AssetRenderer(this.environment)
    let isDocument = true
    const markup = renderer.markupFor(this.#target(() => isDocument))
    return new PageStream({
      opening: (found) => {
        isDocument = found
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

  #parts(isDocument: () => boolean): DocumentParts {
    const renderer = new AssetRenderer(this.environment)
    if (this.#announced !== this.content) {
      this.#announced = this.content
      renderer.dispatchEvents(this.assets, 'head')
      renderer.dispatchEvents(this.assets, 'footer')
    }
    return renderer.markupFor(this.#target(isDocument)).whole()
  }

  #target(isDocument: () => boolean): RenderTarget {
    const policy = this.environment.csp === undefined ? this.#policy : this.policy
    return { page: this, policy, trace: this.trace, isDocument }
  }
}
