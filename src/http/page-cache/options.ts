import type { IncomingMessage } from 'node:http'
import {
  BOOLEAN,
  CHECKED_LATER,
  checkOptionRules,
  isFunction,
  type OptionRules,
} from '../../base/configuration/index.ts'
import { checkEntryOptions, type EntryOptions } from '../../cache/index.ts'

/** Options of `pageCache()`. */
export interface PageCacheOptions<Request = IncomingMessage> extends EntryOptions {
  /** Whatever else the page depends on, beside its URL and its `Vary` headers. `false` passes the cache by. */
  readonly key?: ((req: Request) => string | false) | undefined
  /** The query parameters that a cached URL may have, or `true` for any. Others pass the cache by. Default: none. */
  readonly query?: readonly string[] | true | undefined
  /** Cookies on which nothing outside the holes depends. Any other passes the cache by. Default: none. */
  readonly harmlessCookies?: readonly (string | RegExp)[] | undefined
  /** A POST, PUT, PATCH or DELETE that passes through and succeeds removes the pages of its URL. Default: off. */
  readonly flushOnWrite?: boolean | undefined
}

const isText = (value: unknown): boolean => typeof value === 'string'

const RULES: OptionRules<PageCacheOptions> = {
  flushOnWrite: BOOLEAN,
  ttl: CHECKED_LATER,
  tags: CHECKED_LATER,
  key: ['a function of the request', isFunction],
  query: [
    'a list of names, or true',
    (value) => value === true || (Array.isArray(value) && value.every(isText)),
  ],
  harmlessCookies: [
    'a list of names and regular expressions',
    (value) => Array.isArray(value) && value.every((name) => isText(name) || name instanceof RegExp),
  ],
}

export function checkPageCacheOptions(options: PageCacheOptions<never>): void {
  checkOptionRules('pageCache()', options, RULES)
  checkEntryOptions({ ttl: options.ttl, tags: options.tags })
}
