import type { PageContent } from '../declarations/page-content.ts'
import {
  readAttributes,
  readRawText,
  readToken,
  skipToken,
  type Token,
  unescapeMarkers,
} from '../document/index.ts'
import type { Around, Tag } from './plan.ts'

const MAY_HAVE_SHEETS = /stylesheet|<style/i
const MAY_HAVE_POLICY = /content-security-policy/i

/** The stylesheets that the app writes into its head by hand, before and after ours. */
export function findOwnSheets(head: string, content: PageContent, nonce: string | undefined): Around<Tag> {
  const { cssPlace } = content.properties
  const [before = '', after = ''] =
    cssPlace === undefined ? [head] : unescapeMarkers(head, [cssPlace]).split(cssPlace)
  return [sheetsIn(before, nonce), sheetsIn(after + content.headerData.join(''), nonce)]
}

/** The Content Security Policies in `<meta>` tags. */
export function findOwnPolicies(head: string, { headerData, metaTags }: PageContent): string[] {
  const html = head + headerData.join('')
  const written = (MAY_HAVE_POLICY.test(html) ? tagsIn(html) : [])
    .filter(({ name }) => name === 'meta')
    .map((token) => readAttributes(html, token))
    .map((attributes) => ({ name: attributes['http-equiv'] ?? '', content: attributes.content ?? '' }))
  return [...written, ...metaTags]
    .filter(({ name }) => MAY_HAVE_POLICY.test(name))
    .map(({ content }) => content ?? '')
}

function sheetsIn(html: string, nonce: string | undefined): Tag[] {
  if (!MAY_HAVE_SHEETS.test(html)) return []
  return tagsIn(html).flatMap((token): Tag[] => {
    if (token.name !== 'link' && token.name !== 'style') return []
    const { nonce: given, ...rest } = readAttributes(html, token)
    // The loader waits for each link, so it must get none that a browser would not fetch.
    if ('disabled' in rest || (rest.type && rest.type.toLowerCase() !== 'text/css')) return []
    // An empty nonce would earn that of the loader's page, so only this response's own may become one.
    const attributes = given !== undefined && given === nonce ? { ...rest, nonce: '' } : rest
    if (token.name === 'style')
      return [['style', attributes, readRawText(html, token).replace(/\r\n?/g, '\n')]]
    return rest.rel?.toLowerCase() === 'stylesheet' && rest.href ? [['link', attributes]] : []
  })
}

/** The start tags up to the body, outside templates and `<noscript>`. */
function tagsIn(html: string): Token[] {
  const tags: Token[] = []
  for (let token = readToken(html, 0); token !== undefined && token.name !== 'body'; ) {
    if (token.kind === 'start-tag' || token.kind === 'raw-text') tags.push(token)
    token = readToken(html, skipToken(html, token) ?? html.length)
  }
  return tags
}
