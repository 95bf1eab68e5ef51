import { escapeHtml } from '../../../base/html/index.ts'
import { toInt } from '../../../languages/php/index.ts'
import { valueOf } from '../../../languages/typoscript/index.ts'
import type { ContentObjectRenderer } from '../contract/index.ts'

/** The character codes that are rotated, each within its range: `+` to `:`, `@` to `Z`, and `a` to `z`. */
const RANGES = [
  [43, 58],
  [64, 90],
  [97, 122],
] as const
const MAX_SHIFT = 10

const OPEN_PROTECTED_LINKS = `document.addEventListener('click', (event) => {
  const link = event.target.closest?.('a[data-mailto-token]')
  if (!link) return
  event.preventDefault()
  const url = link.dataset.mailtoToken.replace(/./g, (character) => {
    const code = character.charCodeAt(0)
    const [first, last] = ${JSON.stringify(RANGES)}.find(([from, to]) => code >= from && code <= to) ?? []
    if (!first) return character
    const size = last - first + 1
    return String.fromCharCode(first + ((code - first - link.dataset.mailtoVector + size) % size))
  })
  if (url.startsWith('mailto:')) location.href = url
})`

/** The attributes and content of a link. */
export interface Anchor {
  readonly attributes: Readonly<Record<string, string>>
  readonly html: string
}

/** Disguises a mail link as `config.spamProtectEmailAddresses` asks, and adds the script that opens it. */
export function protectEmail({ request, page }: ContentObjectRenderer, anchor: Anchor): Anchor {
  const url = anchor.attributes.href ?? ''
  const setting = (name: string): string =>
    valueOf(request.config, `spamProtectEmailAddresses${name}`)?.trim() ?? ''
  const shift = Math.max(-MAX_SHIFT, Math.min(MAX_SHIFT, toInt(setting(''))))
  if (shift === 0 || !url.startsWith('mailto:')) return anchor

  const address = escapeHtml(url.slice('mailto:'.length).replace(/\?.*/s, ''))
  const disguised = address
    .replace(/\.(?=[^.]+$)/, () => setting('_lastDotSubst') || '.')
    .replace('@', () => setting('_atSubst') || '(at)')
  page.assets.addInlineJavaScript('pagewright-mailto', OPEN_PROTECTED_LINKS)
  return {
    attributes: {
      ...anchor.attributes,
      href: '#',
      'data-mailto-token': url.replace(/./g, (character) => rotate(character, shift)),
      'data-mailto-vector': String(shift),
    },
    html: address === '' ? anchor.html : anchor.html.replaceAll(address, () => disguised),
  }
}

function rotate(character: string, shift: number): string {
  const code = character.charCodeAt(0)
  const range = RANGES.find(([first, last]) => code >= first && code <= last)
  if (range === undefined) return character
  const [first, last] = range
  const size = last - first + 1
  return String.fromCharCode(first + ((code - first + shift + size) % size))
}
