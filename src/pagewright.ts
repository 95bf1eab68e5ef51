import { EventDispatcher } from './events/index.ts'
import { checkOptions, type PagewrightOptions, type Settings } from './options.ts'
import { IncludeBundler, type PageEnvironment, PageRenderer } from './page-renderer/index.ts'
import { BuiltFiles, InlineMinifier, minifyCode, OnDemandResolver, SourcePaths } from './pipeline/index.ts'

/** One app's Pagewright. All app-wide state lives here. */
export class Pagewright {
  /** The app's listeners. */
  readonly events: EventDispatcher = new EventDispatcher()
  /** @internal */
  readonly settings: Settings
  /** @internal */
  readonly files: BuiltFiles
  /** @internal */
  readonly environment: PageEnvironment

  constructor(options: PagewrightOptions = {}) {
    this.settings = checkOptions(options)
    const { root, extensions, outDir, base, integrity, mode, minify, footerStyles, handlers, logger } =
      this.settings
    const paths = new SourcePaths(root, extensions)
    this.files = new BuiltFiles({ outDir, base, integrity, logger })
    this.environment = {
      dispatchers: [this.events],
      resolver: new OnDemandResolver({ paths, files: this.files, mode, minify, logger }),
      paths,
      minifier: minify ? new InlineMinifier({ root, logger }) : undefined,
      bundler: new IncludeBundler(handlers, (kind, code) => minifyCode(kind, code, root)),
      footerStyles,
      logger,
    }
  }

  /** A new, empty page. The middleware makes one for each request. */
  createPage(): PageRenderer {
    return new PageRenderer(this.environment)
  }
}

/**
 * Checks the options and sets Pagewright up for one app. No framework is needed.
 *
 * @example
 * const pw = createPagewright({ root: import.meta.dirname })
 * const page = pw.createPage()
 * page.assets.addStyleSheet('card', 'components/card.css')
 * page.inject(html)
 */
export function createPagewright(options?: PagewrightOptions): Pagewright {
  return new Pagewright(options)
}
