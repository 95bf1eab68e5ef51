import { decodeHTMLStrict } from 'entities/decode'
import { escapeHtml } from '../../base/html/index.ts'

const ENTITY_OR_SPECIAL = /&(?:#\d+|#x[\da-f]+|[a-z][a-z\d]*);|[&<>"']/gi

/** The flags of {@link htmlSpecialChars}. */
export type HtmlSpecialCharsOptions = {
  /** `ENT_NOQUOTES`: both kinds of quotes stay as they are. */
  keepQuotes?: boolean
  /** With `false`, entities that are already in the text stay as they are. */
  doubleEncode?: boolean
}

/** `htmlspecialchars`. */
export function htmlSpecialChars(
  text: string,
  { keepQuotes = false, doubleEncode = true }: HtmlSpecialCharsOptions = {},
): string {
  if (doubleEncode && !keepQuotes) return escapeHtml(text)
  return text.replace(ENTITY_OR_SPECIAL, (found) => {
    if (found === '"' || found === "'") return keepQuotes ? found : escapeHtml(found)
    return !doubleEncode && decodeHTMLStrict(found) !== found ? found : escapeHtml(found)
  })
}
