import { escapeHtml, normalizeAttributes } from '../../../base/html/index.ts'

/** The attributes of a new tag in their order, not yet escaped. */
export type TagAttributes = Record<string, string>

/**
 * Each attribute with a space before it and, as in TYPO3, with quotes even when it is empty. A name that HTML does
 * not allow is an error, which starts with `owner`.
 */
export function writeTagAttributes(attributes: Readonly<TagAttributes>, owner: string): string {
  const normalized = normalizeAttributes(attributes, owner)
  let html = ''
  for (const name in normalized) html += ` ${name}="${escapeHtml(String(normalized[name]))}"`
  return html
}
