import { ClassOverrides, FailsafeWrapper } from './base/overrides/index.ts'
import { BackgroundBuild, bundleJobOf } from './bundler/index.ts'
import { type Cache, createCache } from './cache/index.ts'
import { EventDispatcher } from './events/index.ts'
import { checkOptions, type PagewrightOptions, type Settings } from './options.ts'
import {
  type DocumentOptions,
  type DocumentRenderer,
  FileVersions,
  findPageRenderer,
  Holes,
  IncludeBundler,
  type PageEnvironment,
  PageRenderer,
  PageWarnings,
  renderDocument,
  ScriptChecks,
} from './page-renderer/index.ts'
import {
  BuiltFiles,
  BundleResolver,
  CurrentBuild,
  InlineMinifier,
  ManifestResolver,
  minifyCode,
  OnDemandResolver,
  Releases,
  SourcePaths,
  type SourceResolver,
  unusedBuildHint,
} from './pipeline/index.ts'

/** One app's Pagewright. All app-wide state lives here. */
export class Pagewright {
  /** The app's listeners. */
  readonly events: EventDispatcher = new EventDispatcher()
  /** The app's fragments, pages and values. */
  readonly cache: Cache
  /** The parts of cached HTML that are rendered on each request. */
  readonly holes: Holes = new Holes()
  /** The app's replacements for Pagewright's classes. */
  readonly overrides: ClassOverrides = new ClassOverrides()
  /** Runs code whose errors are only logged in failsafe mode. */
  readonly failsafe: FailsafeWrapper
  /** @internal */
  readonly settings: Settings
  /** @internal */
  readonly files: BuiltFiles
  /** @internal */
  environment: PageEnvironment
  /** @internal Set when the app runs from the output of `vite build`. */
  readonly viteBuild: CurrentBuild | undefined
  /** @internal Set in production with `bundle` and without Vite. */
  readonly ownBuild: BackgroundBuild | undefined
  /** @internal */
  readonly releases: Releases = new Releases()
  /** @internal Others with `bundle` whose files have the same base, and so are asked for here. */
  readonly shadowed: Set<Pagewright> = new Set()

  constructor(options: PagewrightOptions = {}) {
    this.settings = checkOptions(options)
    const { root, extensions, outDir, base, integrity, mode, minify, footerStyles, handlers, logger } =
      this.settings
    this.cache = createCache(options.cache, logger)
    this.failsafe = new FailsafeWrapper(options.failsafe === true, logger)
    const paths = new SourcePaths(root, extensions, () => unusedBuildHint(this.settings))
    this.files = new BuiltFiles({ outDir, base, integrity, logger })
    const { vite, bundle } = this.settings
    if (vite && mode === 'production') {
      this.viteBuild = new CurrentBuild({ ...this.settings, viteOutDir: vite.outDir })
    } else if (bundle && mode === 'production') {
      this.ownBuild = new BackgroundBuild(bundleJobOf(this.settings), this.settings)
    }
    this.environment = {
      dispatchers: [this.events],
      resolver: this.#createResolver(paths),
      paths,
      minifier: minify ? new InlineMinifier({ root, logger }) : undefined,
      bundler: new IncludeBundler(handlers, (kind, code) => minifyCode(kind, code, root)),
      inlineCss: mode === 'production' ? bundle?.inlineCss : undefined,
      footerStyles,
      csp: this.settings.csp,
      inspector: this.settings.inspector,
      earlyHints: this.settings.earlyHints,
      release: this.settings.release,
      cache: this.cache,
      holes: this.holes,
      fileVersions: new FileVersions(paths, mode === 'development'),
      warnings: mode === 'development' ? new PageWarnings(logger) : undefined,
      scriptChecks: mode === 'development' ? new ScriptChecks(paths) : undefined,
      overrides: this.overrides,
      logger,
    }
  }

  /** A new, empty page. The middleware makes one for each request. */
  createPage(): PageRenderer {
    return this.overrides.makeInstance(PageRenderer, this.environment)
  }

  /**
   * Renders a mail or a PDF with a page of its own, inside or outside a request, and gives it with its tags.
   *
   * @example
   * const mail = await pw.renderDocument(() => ejs.renderFile('receipt.ejs', { asset, order }), { embed: true })
   */
  renderDocument(render: DocumentRenderer, options?: DocumentOptions): Promise<string> {
    return renderDocument(this.createDocumentPage(), render, options)
  }

  /** @internal A page that no response carries. Inside a request of this app, its URLs are below the mount path. */
  createDocumentPage(): PageRenderer {
    const current = findPageRenderer()?.environment
    const shared = current?.paths === this.environment.paths ? current : this.environment
    const environment = { ...shared, csp: undefined, inspector: false, earlyHints: false }
    return Object.assign(this.overrides.makeInstance(PageRenderer, environment), { isApart: true })
  }

  /** @internal Pages that are made from now on get their sources from `resolver`. */
  useResolver(resolver: SourceResolver): void {
    this.environment = { ...this.environment, resolver }
  }

  /** @internal Requests for the files of `inner` reach this one first. */
  serveFilesOf(inner: Pagewright): void {
    inner.files.mirrorInto(this.files)
    if (inner !== this && inner.settings.bundle !== undefined) this.shadowed.add(inner)
  }

  #createResolver(paths: SourcePaths): SourceResolver {
    const { viteBuild, ownBuild, files, settings } = this
    const { mode, minify, styles, bundle, handlers, logger } = settings
    const onDemand = new OnDemandResolver({ paths, files, mode, minify, styles, logger })
    const build = viteBuild ?? ownBuild
    if (build === undefined) return onDemand
    const built = new ManifestResolver(build)
    if (bundle === undefined) return built
    return new BundleResolver({
      built,
      onDemand,
      entriesOption: viteBuild ? '"entries" in the Vite plugin' : '"entries" in the option "bundle"',
      isDeployed: () => viteBuild !== undefined || build.find()?.manifest.aheadOfTime === true,
      publishes: Object.keys(handlers).length > 0,
      logger,
    })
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
