import { hash } from 'node:crypto'
import { type Asset, isCode } from '../../asset-collector/index.ts'
import { isPresent } from '../../base/html/index.ts'
import { isInclude } from '../declarations/include.ts'
import type { Element } from '../tags/element-writer.ts'

/** The attribute by which the loader knows our elements. It is empty for a file, which its URL identifies. */
export const ONCE = 'data-once'

const ACTIVE_SCRIPT_TYPE = /^(?:|module|importmap|(?:text|application)\/(?:java|ecma)script)$/i

/** Gives embedded code the key under which it runs once. `mayEmbed: false` links a file instead, under that key. */
export function withKey(asset: Asset, mayEmbed: boolean): Asset {
  const { identifier, source, attributes, options } = asset
  // A wrap such as <noscript> means something only around a tag.
  if (isInclude(asset) && asset.wrap) return { ...asset, attributes: { ...attributes, [ONCE]: false } }
  if (!isCode(asset) && !options.inline) return asset
  return {
    ...asset,
    attributes: { ...attributes, [ONCE]: keyOf(JSON.stringify([asset.type, identifier, source])) },
    options: { ...options, inline: options.inline && mayEmbed },
  }
}

/** The element with its key, if it is one for the loader. Data blocks and the like stay where they are. */
export function toLoadable(element: Element): Element | undefined {
  const { attributes, code } = element
  if (attributes[ONCE] === false || code === '' || !isActive(element)) return undefined
  const key = attributes[ONCE] ?? (code === undefined ? '' : keyOf(code))
  return { ...element, attributes: { ...attributes, [ONCE]: key } }
}

/** The loader waits for each file, so it must get none that a browser would not fetch. */
function isActive({ name, attributes: { type, nomodule, rel, disabled } }: Element): boolean {
  if (name === 'script') return !isPresent(nomodule) && ACTIVE_SCRIPT_TYPE.test(String(type || ''))
  if (isPresent(disabled) || (type && type !== 'text/css')) return false
  return name === 'style' || rel === 'stylesheet' || rel === 'modulepreload'
}

export function keyOf(text: string): string {
  return hash('sha256', text, 'base64url').slice(0, 12)
}
