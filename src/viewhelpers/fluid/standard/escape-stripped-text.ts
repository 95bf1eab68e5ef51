import * as php from '../../../languages/php/index.ts'

/** Between spaces, as in `1 < 2`, a bracket can neither open a tag nor close a comment. */
const LONE_BRACKET = /(?<= )([<>])(?= )/

const PLAIN_TAG = /^<\/?[a-z][a-z\d-]*(?:\s+[a-z][a-z\d-]*(?:=(?:"[^"<>]*"|'[^'<>]*'|[\w.-]+))?)*\s*\/?>$/i
const SCRIPT_ATTRIBUTE = /\s(?:on[a-z]+|srcdoc)=/i

/** A scheme other than the usual ones, or an entity that could spell one. */
const UNUSUAL_URL = /\s(?:href|src|action|formaction|data)=["'](?!https?:|mailto:|tel:)[^"'/?]*[:&]/i

/**
 * Makes the result of `f:format.stripTags` safe to print. Its entities are not encoded again. Any tag in it is one
 * that the template allowed, and stays, but loses its attributes if they could run a script.
 */
export function escapeStrippedText(stripped: string): string {
  let escaped = ''
  for (const { text, tag, tagName } of php.splitAtTags(stripped)) {
    escaped += escapeText(text)
    if (tagName !== undefined) escaped += isHarmless(tag) ? tag : `<${tag[1] === '/' ? '/' : ''}${tagName}>`
  }
  return escaped
}

function escapeText(text: string): string {
  return text
    .split(LONE_BRACKET)
    .map((part, index) => (index % 2 === 1 ? part : php.htmlSpecialChars(part, { doubleEncode: false })))
    .join('')
}

function isHarmless(tag: string): boolean {
  return PLAIN_TAG.test(tag) && !SCRIPT_ATTRIBUTE.test(tag) && !UNUSUAL_URL.test(tag)
}
