import { decodeHTML } from 'entities/decode'

const SCRIPT_SCHEME = /^(?:javascript|vbscript|livescript|data):/i
/** Browsers skip some of these within a scheme, and people cannot see the others. */
const INVISIBLE = /[\s\p{Cc}\p{Cf}]/gu

/** No decoding makes such a scheme of a URL that starts with one of these. */
const PLAINLY_SAFE = /^[\d/#htm]/

/** Whether a URL runs no script, also after something has decoded its entities or percent escapes. */
export function isSafeUrl(url: string): boolean {
  if (PLAINLY_SAFE.test(url)) return true
  const decoded = decodeHTML(url).replace(/%([0-7][\da-f])/gi, (_, code: string) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  )
  return !SCRIPT_SCHEME.test(decoded.replace(INVISIBLE, ''))
}

/** Puts a scheme before a bare host, as in `example.org:8080/a`. Other URLs stay as they are. */
export function withDefaultScheme(url: string, scheme: string): string {
  const isComplete = /^(?:[/#?]|[a-z][a-z\d+-]*:|[a-z][a-z\d+.-]*:\/\/)/i.test(url)
  return isComplete ? url : `${scheme}://${url}`
}

/** Whether a URL is a bare address, such as `ann@example.org`. */
export function isEmailAddress(url: string): boolean {
  return /^[^\s/:@]+@[^\s/:@]+$/.test(url)
}

/** Where a page of the type "external URL" leads, if that is a safe place. */
export function externalUrlOf(field: unknown): string | undefined {
  const url = String(field ?? '').trim()
  if (url === '' || !isSafeUrl(url)) return undefined
  return isEmailAddress(url) ? `mailto:${url}` : withDefaultScheme(url, 'https')
}
