import type { Cache } from '../cache/index.ts'
import type { Logger } from '../errors/index.ts'
import type { EventDispatcher } from '../events/index.ts'
import type { ClassOverrides } from '../overrides/index.ts'
import type { InlineMinifier, SourcePaths, SourceResolver } from '../pipeline/index.ts'
import type { Holes } from './caching/holes.ts'
import type { CspSettings } from './csp/csp-options.ts'
import type { IncludeBundler } from './include-bundler.ts'

/** Which of the collector's stylesheets without priority go to the end of the body instead of the head. */
export type FooterStyles = 'none' | 'inline' | 'all'

/** The parts of an app that all its pages share. */
export interface PageEnvironment {
  /** More than one when a request passes through several apps. */
  readonly dispatchers: readonly EventDispatcher[]
  readonly resolver: SourceResolver
  readonly paths: SourcePaths
  /** Absent when inline code stays as written. */
  readonly minifier: InlineMinifier | undefined
  readonly bundler: IncludeBundler
  readonly footerStyles: FooterStyles
  readonly csp: CspSettings | undefined
  readonly inspector: boolean
  readonly earlyHints: boolean
  readonly cache: Cache
  readonly overrides: ClassOverrides
  readonly holes: Holes
  readonly logger: Logger
}
