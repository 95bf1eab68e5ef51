import type { AssetCollector } from '../../asset-collector/index.ts'
import type { Logger } from '../../base/errors/index.ts'
import type { ScriptChecks } from '../checks/script-checks.ts'
import type { CspSettings } from '../csp/csp-options.ts'
import type { PagePolicy } from '../csp/page-policy.ts'
import type { PageContent } from '../declarations/page-content.ts'
import type { PageWarnings } from '../inspector/page-warnings.ts'
import type { LoaderPlan } from '../loader/plan.ts'
import type { PageTrace } from '../tags/page-trace.ts'
import type { AssetFilter, TagSources } from '../tags/tag-writer.ts'
import type { FooterStyles } from './arrange-assets.ts'
import type { IncludeBundler } from './include-bundler.ts'

/** What writing markup needs of the app. */
export interface MarkupSettings extends TagSources {
  readonly bundler: IncludeBundler
  /** Present where a page's files are joined. */
  readonly inlineCss: number | undefined
  readonly footerStyles: FooterStyles
  readonly csp: CspSettings | undefined
  readonly inspector: boolean
  /** The app's own name for the code that it runs. */
  readonly release?: string | undefined
  /** Present in development. */
  readonly warnings: PageWarnings | undefined
  /** @internal Present in development. */
  readonly scriptChecks: ScriptChecks | undefined
  readonly logger: Logger
}

/** The Content Security Policies in a response's headers that are not ours to extend. */
export interface ForeignPolicies {
  readonly policies: readonly string[]
  /** The path under which the middleware serves the loader as a file. */
  readonly folder: string
}

/** The page and the response that markup is written for. */
export interface RenderTarget {
  readonly page: {
    readonly assets: AssetCollector
    readonly content: PageContent
    readonly isApart: boolean
    readonly embedsStyles: boolean
    variesByLoader: boolean
    hasInlinedFiles: boolean
    hasInlineLoader: boolean
    readonly findForeignPolicies: (() => ForeignPolicies) | undefined
  }
  readonly policy: PagePolicy | undefined
  readonly trace: PageTrace | undefined
  readonly renderer: AssetFilter
  /** Whether each asset must have a tag of its own, for a renderer that changes them. */
  readonly keepsTagsApart: boolean
  /** Present when the response goes to a running loader. */
  readonly plan: LoaderPlan | undefined
  /** Whether a header has a Content Security Policy that is not ours to extend. */
  readonly hasForeignPolicy: boolean
  /** The document as the app wrote it, up to the end of its head. */
  head(): string
  /** Asked only when it matters. */
  isDocument(): boolean
}
