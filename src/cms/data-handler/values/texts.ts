import { DEEPEST_JSON, nestsDeeperThan } from '../../../base/text/index.ts'
import { type Checked, mustBe } from './checked.ts'
import { normalizeSlug, slugify } from './slugs.ts'

/** MariaDB takes statements of 16 MB by default, and history keeps a value both before and after a change. */
const MOST_BYTES = 4 * 1024 * 1024
const LONE_SURROGATE = /\p{Surrogate}/u
const EMAIL_NAME = /^[\p{L}\p{M}\p{N}!#$%&'*+/=?^_`{|}~-]+$/u
const DOMAIN_LABEL = /^(?!-)[\p{L}\p{M}\p{N}-]{1,63}(?<!-)$/u
const SCRIPT_SCHEME = /^(?:javascript|vbscript|data):/i

type Rules = { max?: number | undefined; trim?: boolean | undefined }

/** Text that every database stores unchanged. */
export function checkText(value: unknown, { max, trim }: Rules): Checked<string> {
  const isPrintable = typeof value === 'string' || typeof value === 'bigint' || Number.isFinite(value)
  if (!isPrintable) return mustBe('text', value)
  const text = trim ? String(value).trim() : String(value)
  if (text.includes('\0')) return { problem: 'contains a NUL character, which cannot be stored' }
  if (LONE_SURROGATE.test(text))
    return { problem: 'contains half of a surrogate pair, which cannot be stored' }
  const bytes = Buffer.byteLength(text)
  if (bytes > MOST_BYTES)
    return { problem: `is too long: ${bytes} bytes, and at most ${MOST_BYTES} are allowed` }
  if (max !== undefined && text.length > max) {
    const characters = [...text].length
    if (characters > max)
      return { problem: `is too long: ${characters} characters, and at most ${max} are allowed` }
  }
  return { value: text }
}

export function checkEmail(value: unknown, max: number | undefined): Checked<string> {
  const text = checkText(value, { max, trim: true })
  if ('problem' in text || text.value === '' || isEmailAddress(text.value)) return text
  return mustBe('an e-mail address', value)
}

function isEmailAddress(text: string): boolean {
  const [name = '', domain = '', ...rest] = text.split('@')
  return (
    rest.length === 0 &&
    name.split('.').every((part) => EMAIL_NAME.test(part)) &&
    domain.split('.').every((label) => DOMAIN_LABEL.test(label))
  )
}

export function checkLink(value: unknown, max: number | undefined): Checked<string> {
  const text = checkText(value, { max, trim: true })
  if ('problem' in text) return text
  // Browsers skip control characters in a scheme, and a link with a target or title may quote its URL.
  const url = text.value.replace(/[\p{Cc}\s"]/gu, '')
  return SCRIPT_SCHEME.test(url) ? mustBe('a link that runs no script', value) : text
}

/** An empty slug stays empty, which asks DataHandler to make one. */
export function checkSlug(value: unknown, max: number | undefined, isPath = false): Checked<string> {
  const text = checkText(value, { trim: true })
  if ('problem' in text || text.value === '') return text
  return checkText(isPath ? normalizeSlug(text.value) : slugify(text.value), { max })
}

/** A string is taken to be JSON text already, so that a value that was read can be written back. */
export function checkJson(value: unknown): Checked<string> {
  try {
    const parsed: unknown = typeof value === 'string' && value !== '' ? JSON.parse(value) : value
    if (nestsDeeperThan(DEEPEST_JSON, parsed))
      return { problem: `is nested more than ${DEEPEST_JSON} levels deep` }
    return checkText(typeof value === 'string' ? value : (JSON.stringify(value) ?? value), {})
  } catch {
    return mustBe('JSON', value)
  }
}
