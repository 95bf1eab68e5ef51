import type { Work } from '../../../../base/waiting/index.ts'
import { childrenOf, mergeTrees, valueOf } from '../../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../../contract/index.ts'

// Punctuation at the end belongs to the sentence.
const ADDRESS = /((?:https?:\/\/|mailto:)[^\s<>"]*[^\s<>".,;:!?')\]])/i
const URL_PARTS = /^(https?:\/\/)([^/?#]*)([^?#]*)(\?[^#]*)?/i

/** makelinks: links the `http://`, `https://` and `mailto:` addresses in a text through typolink. */
export function* makeLinks(text: string, conf: Config, cObj: ContentObjectRenderer): Work<string> {
  let result = ''
  for (const [index, piece] of text.split(ADDRESS).entries()) {
    result += index % 2 === 0 ? piece : yield* link(piece, conf, cObj)
  }
  return result
}

function* link(address: string, conf: Config, cObj: ContentObjectRenderer): Work<string> {
  const isMail = /^mailto:/i.test(address)
  const options = childrenOf(conf, isMail ? 'mailto' : 'http')
  const label = isMail ? address.replace(/^mailto:|\?.*/gi, '') : labelOf(address, valueOf(options, 'keep'))
  const parameter = address.replaceAll('&amp;', '&')
  return yield* cObj.eager.stdWrap(label, { 'typolink.': mergeTrees(options, { parameter }) })
}

function labelOf(url: string, keep = ''): string {
  const [, scheme = '', host = '', path = '', query = ''] = URL_PARTS.exec(url) ?? []
  const keepsPath = keep.includes('path')
  return [
    keep.includes('scheme') ? scheme : '',
    host,
    keepsPath ? path : '',
    keepsPath && keep.includes('query') ? query : '',
  ].join('')
}
