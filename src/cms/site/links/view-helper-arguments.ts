import type { Arguments } from '../../../languages/fluid/index.ts'
import { entries, isArray, toText, urlEncode } from '../../../languages/php/index.ts'
import { treeFrom } from '../../../languages/typoscript/index.ts'
import type { Config } from '../contract/index.ts'

const SHARED = {
  language: { type: 'string' },
  absolute: { type: 'boolean' },
  addQueryString: { type: 'mixed' },
} as const

export const PAGE_ARGUMENTS = {
  ...SHARED,
  pageUid: { type: 'integer' },
  pageType: { type: 'integer' },
  noCache: { type: 'boolean' },
  section: { type: 'string' },
  linkAccessRestrictedPages: { type: 'boolean' },
  additionalParams: { type: 'array' },
  argumentsToBeExcludedFromQueryString: { type: 'array' },
} as const

export const TYPOLINK_ARGUMENTS = {
  ...SHARED,
  parameter: { type: 'mixed', required: true },
  additionalParams: { type: 'string' },
  addQueryStringExclude: { type: 'string' },
} as const

export const EXTERNAL_ARGUMENTS = {
  uri: { type: 'string', required: true },
  defaultScheme: { type: 'string', default: 'https' },
} as const

export const EMAIL_ARGUMENTS = {
  email: { type: 'string', required: true },
  subject: { type: 'string' },
  cc: { type: 'string' },
  bcc: { type: 'string' },
  body: { type: 'string' },
} as const

/** The typolink that `f:link.page` and `f:uri.page` stand for. */
export function pageTypolink(args: Arguments<typeof PAGE_ARGUMENTS>): Config {
  const excluded = entries(args.argumentsToBeExcludedFromQueryString ?? []).map(([, name]) => toText(name))
  return treeFrom({
    ...sharedProperties(args, excluded.join(',')),
    parameter: `t3://page?uid=${args.pageUid || 'current'}${args.pageType ? `&type=${args.pageType}` : ''}`,
    additionalParams: queryOf(args.additionalParams ?? [], ''),
    section: args.section ?? '',
    no_cache: toText(args.noCache),
    linkAccessRestrictedPages: toText(args.linkAccessRestrictedPages),
  })
}

/** The typolink that `f:link.typolink` and `f:uri.typolink` stand for. */
export function plainTypolink(
  args: Arguments<typeof TYPOLINK_ARGUMENTS>,
  more: Record<string, string> = {},
): Config {
  return treeFrom({
    ...sharedProperties(args, args.addQueryStringExclude ?? ''),
    parameter: toText(args.parameter),
    additionalParams: args.additionalParams ?? '',
    ...more,
  })
}

function sharedProperties(args: Arguments<typeof SHARED>, exclude: string): Config {
  return {
    language: args.language ?? '',
    forceAbsoluteUrl: toText(args.absolute),
    addQueryString: toText(args.addQueryString),
    'addQueryString.': { exclude },
  }
}

/** Nested arrays become `&a[b]=1`. */
export function queryOf(value: unknown, name: string): string {
  if (value === null || value === undefined) return ''
  if (!isArray(value)) return `&${urlEncode(name)}=${urlEncode(toText(value))}`
  return entries(value)
    .map(([key, item]) => queryOf(item, name ? `${name}[${key}]` : String(key)))
    .join('')
}
