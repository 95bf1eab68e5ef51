import { unescape as percentDecode } from 'node:querystring'
import { isEmailAddress, withDefaultScheme } from '../routing/index.ts'

/** A link's URL in the form of `t3://<type>?<values>#<fragment>`, however it was written. */
export interface LinkAddress {
  readonly type: string
  readonly values: URLSearchParams
  readonly fragment: string
}

const T3 = /^t3:\/\/(\w+)\/?(?:\?([^#]*))?(?:#(.*))?$/is
const PAGE = /^(\d*)(?:,(\d+))?(?:[?,]([^#]*))?(?:#(.*))?$/s

/** Tells what a URL points at. `isFile` is asked about text that could be a path or a host. */
export function parseLinkAddress(url: string, isFile: (path: string) => boolean): LinkAddress {
  const [, t3Type, t3Values, t3Fragment] = T3.exec(url) ?? []
  if (t3Type !== undefined) return address(t3Type.toLowerCase(), t3Values ?? '', t3Fragment)

  const [isPage, uid, pageType, parameters = '', fragment] = PAGE.exec(url) ?? []
  if (isPage) {
    const page = address('page', parameters, fragment)
    page.values.set('uid', uid || 'current')
    if (pageType) page.values.set('type', pageType)
    return page
  }

  if (/^mailto:/i.test(url) || isEmailAddress(url)) return address('email', { email: url })
  if (/^tel:/i.test(url)) return address('telephone', { telephone: url })
  if (/^file:(?!\/\/)/i.test(url)) {
    const file = url.slice('file:'.length)
    return (
      fileAddress(file, isFile) ?? address('file', /^\d+$/.test(file) ? { uid: file } : { identifier: file })
    )
  }

  const [path = '', anchor] = url.split('#')
  const isHost = withDefaultScheme(url, 'http') !== url
  // A path from the root is a URL already, unless it has characters that would need encoding.
  const isUnencoded = url.startsWith('/') && / |#.*\.|%(?![\da-f]{2})/i.test(url)
  const file = isHost || isUnencoded || url.startsWith('EXT:') ? fileAddress(url, isFile) : undefined
  if (file) return file
  if (url.startsWith('EXT:')) return address('file', { identifier: path }, anchor)
  const isRelativePath = isHost && !/^[^/.][^/]*\./.test(path)
  return address('url', { url: isRelativePath ? url : withDefaultScheme(url, 'http') })
}

/** A `#` or `%` may belong to the name, so the path as it is written comes first. */
function fileAddress(url: string, isFile: (path: string) => boolean): LinkAddress | undefined {
  const [, beforeHash = url, fragment] = /^(.*)#(.*)$/s.exec(url) ?? []
  const identifier = [...new Set([url, beforeHash, percentDecode(beforeHash)])].find(isFile)
  return identifier === undefined
    ? undefined
    : address('file', { identifier }, identifier === url ? '' : fragment)
}

function address(type: string, values: string | Record<string, string>, fragment = ''): LinkAddress {
  if (values === '') return { type, values: new URLSearchParams(), fragment }
  // A plus is no space here: telephone numbers and addresses have one.
  const query = typeof values === 'string' ? values.replaceAll('&amp;', '&').replaceAll('+', '%2B') : values
  return { type, values: new URLSearchParams(query), fragment }
}
