import type { Work } from '../../../base/waiting/index.ts'
import type { PageRenderer } from '../../../page-renderer/index.ts'
import type { Config, Row } from './config-and-row.ts'
import type { SiteRequest } from './site-request.ts'
import type { Typo3Methods } from './typo3-methods.ts'

/** What `cObj.uncached` renders on each request. It is stored as JSON, so it names things and holds no functions. */
export type UncachedTask =
  | { readonly contentObject: string; readonly conf: Config }
  | { readonly userFunction: string; readonly conf: Config; readonly content: string }

/**
 * @internal The methods of `cObj` that run most often, as work that makes no promise where nothing waits.
 *
 * @example
 * const wrap = yield* cObj.eager.value(conf, 'wrap')
 */
export interface EagerMethods {
  render(name: string | undefined, conf: Config): Work<string>
  renderKey(conf: Config, key: string): Work<string>
  renderAll(conf: Config): Work<string>
  stdWrap(content: string, conf: Config | undefined): Work<string>
  value(conf: Config | undefined, key: string, fallback?: string): Work<string>
  getText(expression: string, data?: Row): Work<string>
  checkIf(conf: Config | undefined): Work<boolean>
}

/** Renders TypoScript for one record: TYPO3's `cObj`. */
export interface ContentObjectRenderer extends Typo3Methods {
  readonly request: SiteRequest
  /** The active page: a fragment inside `stdWrap.cache`. */
  readonly page: PageRenderer
  data: Row
  table: string
  current: string | undefined
  readonly parent: ContentObjectRenderer | undefined
  /** The record's place in the CONTENT or RECORDS that renders it, from 1. */
  parentRecordNumber: number
  /** The attributes of the tag that parseFunc is at. */
  parameters: Record<string, string>
  /** @internal */
  readonly eager: EagerMethods
  /** A renderer for another record. */
  child(data: Row, table?: string): ContentObjectRenderer
  /** One content object, as `cObjGetSingle`. `name` may be a reference: `< lib.teaser`. */
  render(name: string | undefined, conf: Config): Promise<string>
  /** The content object at `key`. */
  renderKey(conf: Config, key: string): Promise<string>
  /** The content objects at the numeric keys, in their order, as `cObjGet`. */
  renderAll(conf: Config): Promise<string>
  stdWrap(content: string, conf: Config | undefined): Promise<string>
  /** The value at `key` after its stdWrap, as `stdWrapValue`. `fallback` stands in when neither is set, or the stdWrap gives nothing. */
  value(conf: Config | undefined, key: string, fallback?: string): Promise<string>
  getText(expression: string, data?: Row): Promise<string>
  checkIf(conf: Config | undefined): Promise<boolean>
  callUserFunction(name: string, conf: Config, content: string): Promise<string>
  /** A hole in the cached page. Print the result as it is. */
  uncached(task: UncachedTask): Promise<string>
  /** A copy of `conf` in which a reference at `key` is replaced by its target, with the local children over it. */
  resolveReference(conf: Config, key: string): Config
  /** Logs a message once, with the file and line of `conf`, or of its `key`. */
  warn(message: string, conf?: Config, key?: string): void
}
