import { UsageError } from '../../../base/errors/index.ts'
import { escapeHtml } from '../../../base/html/index.ts'
import { drive, eager, wait } from '../../../base/waiting/index.ts'
import {
  type Arguments,
  defineViewHelper,
  type ViewHelperContext,
  type ViewHelpers,
} from '../../../languages/fluid/index.ts'
import { toText, typeName } from '../../../languages/php/index.ts'
import { rendererOf } from '../contract/index.ts'
import { SiteFile } from '../files/index.ts'
import { isSafeUrl, withDefaultScheme } from '../routing/index.ts'
import { givenAttributes, TAG_ARGUMENTS, type TagAttributes, writeTagAttributes } from '../tags/index.ts'
import { writeAnchor } from './anchor-attributes.ts'
import { readLinkParameter } from './file-path.ts'
import { writeLinkParameter } from './link-parameter.ts'
import { mailtoUrl } from './link-types.ts'
import { protectEmail } from './protect-email.ts'
import { buildLink, resolveLink } from './typolink.ts'
import {
  ACTION_ARGUMENTS,
  actionTypolink,
  EMAIL_ARGUMENTS,
  EXTERNAL_ARGUMENTS,
  PAGE_ARGUMENTS,
  pageTypolink,
  plainTypolink,
  TYPOLINK_ARGUMENTS,
} from './view-helper-arguments.ts'

type TagArguments = Arguments<typeof TAG_ARGUMENTS>

const TAG = { additionalArguments: true, escapeOutput: false, async: true } as const

const linkPage = defineViewHelper({
  ...TAG,
  arguments: { ...PAGE_ARGUMENTS, ...TAG_ARGUMENTS },
  async render(args, context) {
    const link = await drive(resolveLink(rendererOf(context), pageTypolink(args)))
    return anchor(args, context, link?.url)
  },
})

const linkAction = defineViewHelper({
  ...TAG,
  arguments: { ...ACTION_ARGUMENTS, ...TAG_ARGUMENTS },
  async render(args, context) {
    const link = await drive(resolveLink(rendererOf(context), actionTypolink(args, context.services.extbase)))
    return anchor(args, context, link?.url)
  },
})

const linkFile = defineViewHelper({
  ...TAG,
  arguments: {
    ...TAG_ARGUMENTS,
    file: { type: 'mixed', required: true },
    download: { type: 'boolean', default: false },
    filename: { type: 'string' },
  },
  async render(args, context) {
    const { file, filename } = args
    if (!(file instanceof SiteFile)) {
      const message = `The "file" of f:link.file must be a file, not ${typeName(file)}. Pass one that the processor "files" gives.`
      throw new UsageError(5523, message, {})
    }
    const name = filename ? withExtension(filename, file.extension) : file.name
    const html = toText(await context.renderChildren()) || escapeHtml(name)
    const download = args.download && { download: name }
    return writeAnchor({ ...attributesOf(args, context), href: file.publicUrl, ...download }, html)
  },
})

const linkExternal = defineViewHelper({
  ...TAG,
  arguments: { ...EXTERNAL_ARGUMENTS, ...TAG_ARGUMENTS },
  render: (args, context) => anchor(args, context, externalUrl(args.uri, args.defaultScheme)),
})

const linkEmail = defineViewHelper({
  ...TAG,
  arguments: { ...EMAIL_ARGUMENTS, ...TAG_ARGUMENTS },
  async render(args, context) {
    const { attributes, html } = protectEmail(rendererOf(context), {
      attributes: { ...attributesOf(args, context), href: mailtoUrl(args.email, args) },
      html: toText(await context.renderChildren()) || escapeHtml(args.email),
    })
    return writeAnchor(attributes, html)
  },
})

const linkTypolink = defineViewHelper({
  ...TAG,
  arguments: {
    ...TYPOLINK_ARGUMENTS,
    ...TAG_ARGUMENTS,
    target: { type: 'string' },
    class: { type: 'string' },
    title: { type: 'string' },
    textWrap: { type: 'string', escape: true },
    partsAs: { type: 'string', default: 'typoLinkParts' },
  },
  render: eager(function* (args, context) {
    const stored = readLinkParameter(rendererOf(context).request, toText(args.parameter))
    const parts = {
      ...stored,
      target: args.target || stored.target,
      title: args.title || stored.title,
      class: [...new Set(`${stored.class} ${args.class ?? ''}`.split(' ').filter(Boolean))].join(' '),
    }
    const html = toText(yield* wait(context.renderChildren({ variables: { [args.partsAs]: parts } })))
    if (parts.url === '' || !isSafeUrl(toText(args.parameter))) return html
    const conf = plainTypolink(args, {
      parameter: writeLinkParameter(parts),
      ATagParams: writeTagAttributes(attributesOf(args, context), 'f:link.typolink'),
      wrap: args.textWrap ?? '',
      ATagBeforeWrap: '1',
    })
    return yield* wait(buildLink(rendererOf(context), html, conf))
  }),
})

const uriPage = defineViewHelper({
  async: true,
  arguments: PAGE_ARGUMENTS,
  render: async (args, context) =>
    (await drive(resolveLink(rendererOf(context), pageTypolink(args))))?.url ?? '',
})

const uriAction = defineViewHelper({
  async: true,
  arguments: ACTION_ARGUMENTS,
  render: async (args, context) =>
    (await drive(resolveLink(rendererOf(context), actionTypolink(args, context.services.extbase))))?.url ??
    '',
})

const uriTypolink = defineViewHelper({
  async: true,
  arguments: TYPOLINK_ARGUMENTS,
  render: async (args, context) =>
    (await drive(resolveLink(rendererOf(context), plainTypolink(args))))?.url ?? '',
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
  'link.action': linkAction,
  'link.file': linkFile,
  'link.typolink': linkTypolink,
  'link.external': linkExternal,
  'link.email': linkEmail,
  'uri.page': uriPage,
  'uri.action': uriAction,
  'uri.typolink': uriTypolink,
  'uri.external': uriExternal,
  'uri.email': uriEmail,
}

function withExtension(name: string, extension: string): string {
  return extension === '' || name.toLowerCase().endsWith(`.${extension}`) ? name : `${name}.${extension}`
}

function externalUrl(uri: string, defaultScheme: string): string | undefined {
  const url = defaultScheme === '' ? uri : withDefaultScheme(uri.trim(), defaultScheme)
  return uri.trim() !== '' && isSafeUrl(uri) && isSafeUrl(url) ? url : undefined
}

/** The children, linked if there is a URL. */
async function anchor(
  args: TagArguments,
  context: ViewHelperContext,
  href: string | undefined,
): Promise<string> {
  const html = toText(await context.renderChildren())
  return href === undefined ? html : writeAnchor({ ...attributesOf(args, context), href }, html)
}

/** A template cannot set `href`. */
function attributesOf(args: TagArguments, context: ViewHelperContext): TagAttributes {
  const { href: _, ...attributes } = givenAttributes(args, context.additionalArguments)
  return attributes
}
