import { drive } from '../../../base/waiting/index.ts'
import { rawUrlEncode, toInt } from '../../../languages/php/index.ts'
import { childrenOf, mergeTrees, valueOf, withoutKeys } from '../../../languages/typoscript/index.ts'
import { fileOf, locate, publicUrlOf, realPathAt, urlAt } from '../files/index.ts'
import { isOn } from '../properties.ts'
import { preloadReferences } from '../records/index.ts'
import { type LinkAddress, parseLinkAddress } from './link-address.ts'
import { parseLinkParameter } from './link-parameter.ts'
import { type Destination, type LinkRequest, type LinkType, targetOf } from './link-type.ts'
import { pageLink } from './page-link.ts'

const MAIL_FIELDS = ['subject', 'cc', 'bcc', 'body'] as const

type MailFields = { readonly [Name in (typeof MAIL_FIELDS)[number]]?: string | undefined }

/** By the type in `t3://<type>`. */
export const LINK_TYPES: ReadonlyMap<string, LinkType> = new Map<string, LinkType>([
  ['page', pageLink],
  ['url', urlLink],
  ['email', emailLink],
  ['telephone', telephoneLink],
  ['file', fileLink],
  ['folder', folderLink],
  ['record', recordLink],
])

async function urlLink({ values }: LinkAddress, link: LinkRequest): Promise<Destination | undefined> {
  const url = values.get('url')
  if (!url) return undefined
  const isExternal = /^(?:[a-z][\w+.-]*:|\/\/)/i.test(url)
  return { url, label: url, target: await drive(targetOf(link, isExternal ? 'extTarget' : 'target')) }
}

function emailLink({ values }: LinkAddress, { parameter }: LinkRequest): Destination | undefined {
  const written = values.get('email')?.replace(/^mailto:/i, '')
  if (!written) return undefined
  const [address = ''] = written.split('?')
  return { url: mailtoUrl(written, Object.fromEntries(values)), label: address, target: parameter.target }
}

/** A `mailto:` URL with those of subject, cc, bcc and body that are given. */
export function mailtoUrl(address: string, fields: MailFields): string {
  const query = MAIL_FIELDS.filter((name) => fields[name])
    .map((name) => `${name}=${rawUrlEncode(fields[name] ?? '')}`)
    .join('&')
  return `mailto:${address}${query && (address.includes('?') ? '&' : '?')}${query}`
}

function telephoneLink({ values }: LinkAddress): Destination | undefined {
  const number = values.get('telephone')?.replace(/^tel:/i, '')
  return number ? { url: `tel:${number}`, label: number, target: '' } : undefined
}

async function fileLink(
  { values, fragment }: LinkAddress,
  link: LinkRequest,
): Promise<Destination | undefined> {
  const { request } = link.cObj
  const uid = values.get('uid')
  if (uid !== null) await preloadReferences(link.cObj, 'sys_file')
  const path = values.get('identifier') ?? ''
  // A plus may be the name's own, or a space in a query string.
  const url =
    uid === null
      ? (publicUrlOf(request, path) ?? publicUrlOf(request, path.replaceAll('+', ' ')))
      : (await fileOf(request, uid))?.publicUrl
  if (!url) return undefined
  return {
    url: fragment ? `${url}#${fragment}` : url,
    label: decodeURIComponent(url),
    target: await drive(targetOf(link, 'fileTarget')),
  }
}

async function folderLink({ values }: LinkAddress, link: LinkRequest): Promise<Destination | undefined> {
  const { site } = link.cObj.request
  const path = values.get('identifier') ?? ''
  const location = [path, path.replaceAll('+', ' ')]
    .map((name) => locate(site, `${toInt(values.get('storage'))}:${name}`))
    .find((found) => found && realPathAt(found, 'folder'))
  if (location === undefined) return undefined
  const url = urlAt(site, location).replace(/\/?$/, '/')
  return { url, label: decodeURIComponent(url), target: await drive(targetOf(link, 'fileTarget')) }
}

/** `config.recordLinks.<identifier>` names the table, and has a typolink that sees the record. */
async function recordLink(address: LinkAddress, link: LinkRequest): Promise<Destination | undefined> {
  const { request } = link.cObj
  const identifier = address.values.get('identifier') ?? ''
  const handler = childrenOf(childrenOf(request.config, 'recordLinks'), identifier)
  const table = valueOf(handler, 'table') ?? identifier
  if (!request.site.database.schema.tables.get(table)?.columns.has('pid')) return undefined
  const includeHidden = isOn(handler, 'forceLink')
  const record = await request.records.get(table, toInt(address.values.get('uid')), { includeHidden })
  if (record === undefined) return undefined

  const cObj = link.cObj.child(record, table)
  const conf = mergeTrees(withoutKeys(link.conf, 'parameter'), childrenOf(handler, 'typolink'))
  const { url } = parseLinkParameter(await cObj.value(conf, 'parameter'))
  const inner = parseLinkAddress(url, () => false)
  if (inner.type === 'record') return undefined
  return LINK_TYPES.get(inner.type)?.(
    { ...inner, fragment: address.fragment || inner.fragment },
    { ...link, cObj, conf },
  )
}
