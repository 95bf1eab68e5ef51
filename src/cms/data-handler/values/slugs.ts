import { stripTags } from '../../../languages/php/index.ts'

/** Latin letters that are more than a plain letter with an accent. */
const SPELLINGS: Readonly<Record<string, string>> = {
  ä: 'ae',
  ö: 'oe',
  ü: 'ue',
  ß: 'ss',
  æ: 'ae',
  ø: 'oe',
  å: 'aa',
  œ: 'oe',
  þ: 'th',
  ð: 'd',
  đ: 'd',
  ħ: 'h',
  ı: 'i',
  ł: 'l',
}

/**
 * Text as a part of a URL path, without a slash at either end. Slashes inside and letters of other scripts are kept.
 *
 * @example
 * slugify('Süße Äpfel & Birnen') // 'suesse-aepfel-birnen'
 */
export function slugify(text: string): string {
  return stripTags(text)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\p{Script=Latin}\p{M}*/gu, spellInAscii)
    .replace(/[\s+_\p{Pd}]/gu, '-')
    .replace(/[^\p{L}\p{M}\p{Nd}/-]|\p{Variation_Selector}|\p{Me}/gu, '')
    .split('/')
    .map((segment) => segment.split('-').filter(Boolean).join('-'))
    .filter(Boolean)
    .join('/')
    .normalize('NFC')
}

/**
 * Text as the slug of a page: a path with a leading slash. A trailing one is kept.
 *
 * @example
 * normalizeSlug('Grüne Wiese/Teil 2') // '/gruene-wiese/teil-2'
 */
export function normalizeSlug(text: string): string {
  const path = slugify(text)
  return path && text.trimEnd().endsWith('/') ? `/${path}/` : `/${path}`
}

function spellInAscii(letter: string): string {
  const plain = letter.normalize('NFD').replace(/\p{M}/gu, '')
  return SPELLINGS[letter] ?? SPELLINGS[plain] ?? plain
}
