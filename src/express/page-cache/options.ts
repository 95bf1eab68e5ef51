import type { IncomingMessage } from 'node:http'
import { inspect } from 'node:util'
import { checkEntryOptions, type EntryOptions } from '../../cache/index.ts'
import { ConfigurationError, rejectUnknownOptions } from '../../errors/index.ts'

/** Options of `pageCache()`. */
export interface PageCacheOptions<Request = IncomingMessage> extends EntryOptions {
  /** Whatever else the page depends on, beside its URL and its `Vary` headers. `false` passes the cache by. */
  readonly key?: ((req: Request) => string | false) | undefined
  /** The query parameters that a cached URL may have, or `true` for any. Others pass the cache by. Default: none. */
  readonly query?: readonly string[] | true | undefined
  /** Cookies on which nothing outside the holes depends. Any other passes the cache by. Default: none. */
  readonly harmlessCookies?: readonly (string | RegExp)[] | undefined
}

const isText = (value: unknown): boolean => typeof value === 'string'

const RULES: Record<string, readonly [expected: string, accepts: (value: unknown) => boolean]> = {
  key: ['a function of the request', (value) => typeof value === 'function'],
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
  rejectUnknownOptions('pageCache()', options, ['ttl', 'tags', ...Object.keys(RULES)])
  checkEntryOptions({ ttl: options.ttl, tags: options.tags })
  for (const [option, [expected, accepts]] of Object.entries(RULES)) {
    const value = options[option as keyof PageCacheOptions]
    if (value === undefined || accepts(value)) continue
    const message = `The option "${option}" of pageCache() must be ${expected}, not ${inspect(value)}.`
    throw new ConfigurationError(8040, message, { option })
  }
}
