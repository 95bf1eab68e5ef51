import {
  hasUsualDoctype,
  isStartTag,
  readSignificantToken,
  skipByteOrderMark,
  skipToken,
} from './skip-markup.ts'
import type { Token } from './tokenizer.ts'

const MAX_STRAY_TOKENS = 16
const HTML_DOCTYPE = /^<!doctype\s*html/i

/**
 * Tells a whole document from a fragment. After a byte order mark, whitespace, comments and an XML declaration,
 * a document has a doctype, `<html>`, `<head>` or `<body>`. Stray output before it, such as a debug message,
 * is forgiven if `<!doctype html>` or `<html>` follows after at most 16 tags and runs of text.
 */
export function isDocument(html: string): boolean {
  if (hasUsualDoctype(html)) return true
  let token = readSignificantToken(html, skipByteOrderMark(html))
  if (token?.kind === 'doctype' || isStartTag(token, 'head') || isStartTag(token, 'body')) return true

  for (let strays = 0; token !== undefined && strays <= MAX_STRAY_TOKENS; strays++) {
    if (isStartTag(token, 'html') || isHtmlDoctype(html, token)) return true
    const end = skipToken(html, token)
    token = end === undefined ? undefined : readSignificantToken(html, end)
  }
  return false
}

/** An SVG file that is inlined into a fragment can bring a doctype of its own. */
function isHtmlDoctype(html: string, token: Token): boolean {
  return token.kind === 'doctype' && HTML_DOCTYPE.test(html.slice(token.start, token.end))
}
