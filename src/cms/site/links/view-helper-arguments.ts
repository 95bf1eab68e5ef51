import { UsageError } from '../../../base/errors/index.ts'
import type { Arguments, FluidArray } from '../../../languages/fluid/index.ts'
import { entries, isArray, toText, urlEncode } from '../../../languages/php/index.ts'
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

export const ACTION_ARGUMENTS = {
  ...PAGE_ARGUMENTS,
  action: { type: 'string' },
  controller: { type: 'string' },
  extensionName: { type: 'string' },
  pluginName: { type: 'string' },
  format: { type: 'string' },
  arguments: { type: 'array' },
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
  return {
    ...sharedProperties(args, excluded.join(',')),
    parameter: `t3://page?uid=${args.pageUid || 'current'}${args.pageType ? `&type=${args.pageType}` : ''}`,
    additionalParams: queryOf(args.additionalParams ?? [], ''),
    section: args.section ?? '',
    no_cache: toText(args.noCache),
    linkAccessRestrictedPages: toText(args.linkAccessRestrictedPages),
  }
}

/** The typolink that `f:link.action` and `f:uri.action` stand for. `defaults` are the `extbase` names of the FLUIDTEMPLATE. */
export function actionTypolink(args: Arguments<typeof ACTION_ARGUMENTS>, defaults: unknown): Config {
  const names = (defaults ?? {}) as Readonly<Record<string, string | undefined>>
  const extension = args.extensionName || names.controllerExtensionName
  const plugin = args.pluginName || names.pluginName
  const controller = args.controller || names.controllerName
  if (!extension || !plugin || !controller) {
    const message =
      'A link to an action needs "extensionName", "pluginName" and "controller": there is no current plugin.'
    throw new UsageError(5522, message, { extension, plugin, controller })
  }
  const own = {
    ...withUids(args.arguments ?? []),
    ...(args.action && { action: args.action }),
    ...(args.format && { format: args.format }),
    controller,
  }
  const namespace = `tx_${extension.replaceAll('_', '')}_${plugin}`.toLowerCase()
  const link = pageTypolink(args)
  return { ...link, additionalParams: queryOf(own, namespace) + toText(link.additionalParams) }
}

/** An object, such as a record or a file, stands in a URL as its uid. */
function withUids(list: FluidArray): Record<string, unknown> {
  const plain = (value: unknown): unknown =>
    isArray(value)
      ? withUids(value)
      : typeof value === 'object' && value !== null && 'uid' in value
        ? value.uid
        : value
  return Object.fromEntries(entries(list).map(([name, value]) => [name, plain(value)]))
}

/** The typolink that `f:link.typolink` and `f:uri.typolink` stand for. */
export function plainTypolink(
  args: Arguments<typeof TYPOLINK_ARGUMENTS>,
  more: Record<string, string> = {},
): Config {
  return {
    ...sharedProperties(args, args.addQueryStringExclude ?? ''),
    parameter: toText(args.parameter),
    additionalParams: args.additionalParams ?? '',
    ...more,
  }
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
