import type { Logger } from '../base/errors/index.ts'
import type { ClassOverrides } from '../base/overrides/index.ts'
import type { Cache } from '../cache/index.ts'
import type { EventDispatcher } from '../events/index.ts'
import type { InlineMinifier, SourcePaths, SourceResolver } from '../pipeline/index.ts'
import type { FileVersions } from './caching/file-versions.ts'
import type { Holes } from './caching/holes.ts'
import type { ScriptChecks } from './checks/script-checks.ts'
import type { CspSettings } from './csp/csp-options.ts'
import type { PageWarnings } from './inspector/page-warnings.ts'
import type { FooterStyles } from './markup/arrange-assets.ts'
import type { IncludeBundler } from './markup/include-bundler.ts'

/** The parts of an app that all its pages share. Outside the package it is opaque: a subclass only passes it on. */
export interface PageEnvironment {
  /** @internal More than one when a request passes through several apps. */
  readonly dispatchers: readonly EventDispatcher[]
  /** @internal */
  readonly resolver: SourceResolver
  /** @internal */
  readonly paths: SourcePaths
  /** @internal Absent when inline code stays as written. */
  readonly minifier: InlineMinifier | undefined
  /** @internal */
  readonly bundler: IncludeBundler
  /** @internal Present where a page's files are joined. */
  readonly inlineCss: number | undefined
  /** @internal */
  readonly footerStyles: FooterStyles
  /** @internal */
  readonly csp: CspSettings | undefined
  /** @internal */
  readonly inspector: boolean
  /** @internal */
  readonly earlyHints: boolean
  /** @internal */
  readonly release?: string | undefined
  /** @internal */
  readonly cache: Cache
  /** @internal */
  readonly overrides: ClassOverrides
  /** @internal */
  readonly holes: Holes
  /** @internal */
  readonly fileVersions: FileVersions
  /** @internal Present in development. */
  readonly warnings: PageWarnings | undefined
  /** @internal Present in development. */
  readonly scriptChecks: ScriptChecks | undefined
  /** @internal */
  readonly logger: Logger
}
