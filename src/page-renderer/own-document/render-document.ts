import { BOOLEAN, checkOptionRules, type OptionRules } from '../../base/configuration/index.ts'
import { UsageError } from '../../base/errors/index.ts'
import { CacheScope } from '../caching/cache-scope.ts'
import { findPageRenderer } from '../current-page.ts'
import type { PageRenderer } from '../page-renderer.ts'
import { makeUrlsAbsolute } from './absolute-urls.ts'

/** Options of `pw.renderDocument()`. */
export interface DocumentOptions {
  /** Puts the stylesheets into the document and makes its URLs absolute, as a mail or a PDF needs. */
  readonly embed?: boolean | undefined
  /** With `embed`: what goes before a URL such as `/orders`. The default is the origin of the current request. */
  readonly origin?: string | URL | undefined
}

/** Gives a document's HTML, and declares what it needs with `asset` or on `page`. */
export type DocumentRenderer = (page: PageRenderer) => string | Promise<string>

const RULES: OptionRules<DocumentOptions> = {
  embed: BOOLEAN,
  origin: [
    'a URL such as "https://shop.example"',
    (value) => /^https?:/.test(String(value)) && URL.canParse(String(value)),
  ],
}

/** Runs `render` with `page` as the current one, and gives its HTML with the tags. */
export async function renderDocument(
  page: PageRenderer,
  render: DocumentRenderer,
  options: DocumentOptions = {},
): Promise<string> {
  checkOptionRules('renderDocument()', options, RULES)
  if (typeof render !== 'function') {
    const message =
      'renderDocument() takes a function that gives the HTML, so that it can run with its own page.'
    throw new UsageError(3013, message, {})
  }
  const outer = findPageRenderer()
  page.embedsStyles = options.embed === true
  const filled = await CacheScope.runApart(page, outer, async () => {
    const endCode = page.assets.views.startCode()
    const html = await render(page)
    endCode()
    if (typeof html !== 'string') {
      const message = `The function of renderDocument() must give its HTML as a string, not ${typeof html}.`
      throw new UsageError(3014, message, {})
    }
    await page.environment.resolver.pendingBuild?.()
    return page.inject(html)
  })
  if (!options.embed) return filled
  const published = page.content.urls.map(([, url]) => url)
  return makeUrlsAbsolute(filled, originFor(options, outer), published)
}

function originFor({ origin }: DocumentOptions, outer: PageRenderer | undefined): string | undefined {
  const client = outer?.scope.rootPage.host?.call.client?.()
  const url = origin === undefined && client?.host ? `${client.protocol}://${client.host}` : String(origin)
  return URL.canParse(url) ? new URL(url).origin : undefined
}
