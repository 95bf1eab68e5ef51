import { defineViewHelper, type ViewHelperContext, type ViewHelpers } from '../../fluid/index.ts'
import { escapeHtml } from '../../html/index.ts'
import { entries, isArray, toText } from '../../php/index.ts'
import { rendererOf } from '../contract/index.ts'
import { isSafeUrl, withDefaultScheme } from '../routing/index.ts'
import { attributesText } from './anchor-attributes.ts'
import { parseLinkParameter, writeLinkParameter } from './link-parameter.ts'
import { mailtoUrl } from './link-types.ts'
import { protectEmail } from './protect-email.ts'
import { buildLink, resolveLink } from './typolink.ts'
import {
  EMAIL_ARGUMENTS,
  EXTERNAL_ARGUMENTS,
  PAGE_ARGUMENTS,
  pageTypolink,
  plainTypolink,
  TYPOLINK_ARGUMENTS,
} from './view-helper-arguments.ts'

const TAG = { additionalArguments: true, escapeOutput: false, async: true } as const
const ATTRIBUTE_GROUPS = new Map([
  ['additionalAttributes', ''],
  ['data', 'data-'],
  ['aria', 'aria-'],
])

const linkPage = defineViewHelper({
  ...TAG,
  arguments: PAGE_ARGUMENTS,
  async render(args, context) {
    const link = await resolveLink(rendererOf(context), pageTypolink(args))
    return anchor(context, link?.url)
  },
})

const linkExternal = defineViewHelper({
  ...TAG,
  arguments: EXTERNAL_ARGUMENTS,
  render: ({ uri, defaultScheme }, context) => anchor(context, externalUrl(uri, defaultScheme)),
})

const linkEmail = defineViewHelper({
  ...TAG,
  arguments: EMAIL_ARGUMENTS,
  async render(args, context) {
    const { attributes, html } = protectEmail(rendererOf(context), {
      attributes: { ...attributesOf(context), href: mailtoUrl(args.email, args) },
      html: toText(await context.renderChildren()) || escapeHtml(args.email),
    })
    return `<a${attributesText(attributes)}>${html}</a>`
  },
})

const linkTypolink = defineViewHelper({
  ...TAG,
  arguments: {
    ...TYPOLINK_ARGUMENTS,
    target: { type: 'string' },
    class: { type: 'string' },
    title: { type: 'string' },
    textWrap: { type: 'string', escape: true },
    partsAs: { type: 'string', default: 'typoLinkParts' },
  },
  async render(args, context) {
    const stored = parseLinkParameter(toText(args.parameter))
    const parts = {
      ...stored,
      target: args.target || stored.target,
      title: args.title || stored.title,
      class: [...new Set(`${stored.class} ${args.class ?? ''}`.split(' ').filter(Boolean))].join(' '),
    }
    const html = toText(await context.renderChildren({ variables: { [args.partsAs]: parts } }))
    if (parts.url === '' || !isSafeUrl(toText(args.parameter))) return html
    const conf = plainTypolink(args, {
      parameter: writeLinkParameter(parts),
      ATagParams: attributesText(attributesOf(context)),
      wrap: args.textWrap ?? '',
      ATagBeforeWrap: '1',
    })
    return buildLink(rendererOf(context), html, conf)
  },
})

const uriPage = defineViewHelper({
  async: true,
  arguments: PAGE_ARGUMENTS,
  render: async (args, context) => (await resolveLink(rendererOf(context), pageTypolink(args)))?.url ?? '',
})

const uriTypolink = defineViewHelper({
  async: true,
  arguments: TYPOLINK_ARGUMENTS,
  render: async (args, context) => (await resolveLink(rendererOf(context), plainTypolink(args)))?.url ?? '',
})

const uriExternal = defineViewHelper({
  arguments: EXTERNAL_ARGUMENTS,
  render: ({ uri, defaultScheme }) => externalUrl(uri, defaultScheme) ?? '',
})

const uriEmail = defineViewHelper({
  arguments: EMAIL_ARGUMENTS,
  render: (args) => mailtoUrl(args.email, args),
})

/** `f:link.*`, and the `f:uri.*` that match them. */
export const viewHelpers: ViewHelpers = {
  'link.page': linkPage,
  'link.typolink': linkTypolink,
  'link.external': linkExternal,
  'link.email': linkEmail,
  'uri.page': uriPage,
  'uri.typolink': uriTypolink,
  'uri.external': uriExternal,
  'uri.email': uriEmail,
}

function externalUrl(uri: string, defaultScheme: string): string | undefined {
  const url = defaultScheme === '' ? uri : withDefaultScheme(uri.trim(), defaultScheme)
  return uri.trim() !== '' && isSafeUrl(uri) && isSafeUrl(url) ? url : undefined
}

/** The children, linked if there is a URL. */
async function anchor(context: ViewHelperContext, href: string | undefined): Promise<string> {
  const html = toText(await context.renderChildren())
  return href === undefined ? html : `<a${attributesText({ ...attributesOf(context), href })}>${html}</a>`
}

/** The undeclared arguments that have a value. */
function attributesOf({ additionalArguments }: ViewHelperContext): Record<string, string> {
  const written = Object.entries(additionalArguments).flatMap(([name, value]): [string, unknown][] => {
    const prefix = ATTRIBUTE_GROUPS.get(name)
    if (prefix === undefined || !isArray(value)) return [[name, value]]
    return entries(value).map(([key, item]) => [prefix + key, item])
  })
  return Object.fromEntries(
    written
      .map(([name, value]) => [name.toLowerCase(), value === true ? name : toText(value)])
      .filter(([name, value]) => name !== 'href' && value !== ''),
  )
}
