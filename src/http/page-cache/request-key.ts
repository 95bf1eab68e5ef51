import { hash } from 'node:crypto'
import type { IncomingHttpHeaders } from 'node:http'
import { UsageError } from '../../base/errors/index.ts'
import type { Call } from '../call.ts'
import type { PageCacheOptions } from './options.ts'

const MAX_READABLE_KEY = 500
/** Handlers choose by these which part of a page htmx or Turbo gets, and often forget to say so in Vary. */
const SWAP_HEADERS = ['hx-request', 'hx-boosted', 'hx-history-restore-request', 'hx-target', 'turbo-frame']

/** The request headers that a page depends on, with the values that it was made for. */
export type Variant = readonly (readonly [name: string, value: string | null])[]

/** There is no key for a request that must pass the cache by. */
export function keyOf(call: Call, options: PageCacheOptions<never>): string | undefined {
  const { method, headers } = call.req
  if ((method !== 'GET' && method !== 'HEAD') || headers.authorization !== undefined) return undefined
  if (headers.cookie && !areHarmless(headers.cookie, options.harmlessCookies)) return undefined
  if (!hasOnlyAllowedQuery(call.url, options.query)) return undefined
  const extra = options.key === undefined ? '' : options.key(call.request as never)
  if (extra === false) return undefined
  if (typeof extra !== 'string') {
    const message = `The "key" of pageCache() must give a string, or false to pass the cache by, not ${typeof extra}.`
    throw new UsageError(8041, message, {})
  }
  // Behind a trusted proxy, frameworks take the host from X-Forwarded-Host.
  const forwarded = headers['x-forwarded-host'] ?? ''
  const swap = SWAP_HEADERS.map((name) => headers[name])
  return keyFrom([
    call.client().protocol,
    headers.host ?? headers[':authority'],
    forwarded,
    call.url,
    swap,
    extra,
  ])
}

/** All pages of one URL have it. */
export function urlTagOf(call: Call): string {
  return `pagewright-url:${hash('sha256', `${call.client().host}${call.url}`, 'base64')}`
}

export function variantKey(key: string, variant: Variant): string {
  return keyFrom([key, variant])
}

export function variantOf(headers: IncomingHttpHeaders, names: readonly string[]): Variant {
  return names.map((name) => [name, headerValue(headers, name)])
}

export function isVariant(headers: IncomingHttpHeaders, variant: Variant): boolean {
  return variant.every(([name, value]) => headerValue(headers, name) === value)
}

function headerValue(headers: IncomingHttpHeaders, name: string): string | null {
  return Object.hasOwn(headers, name) ? String(headers[name]) : null
}

function keyFrom(parts: readonly unknown[]): string {
  const text = JSON.stringify(parts)
  return `pagewright-page:${text.length > MAX_READABLE_KEY ? hash('sha256', text) : text}`
}

function areHarmless(cookies: string, harmless: readonly (string | RegExp)[] = []): boolean {
  return cookies.split(';').every((cookie) => {
    const name = cookie.split('=', 1)[0]?.trim() ?? ''
    const matches = (known: string | RegExp): boolean =>
      typeof known === 'string' ? known === name : name.search(known) !== -1
    return cookie.trim() === '' || harmless.some(matches)
  })
}

function hasOnlyAllowedQuery(url: string, allowed: readonly string[] | true = []): boolean {
  const start = url.indexOf('?')
  if (start === -1 || allowed === true) return true
  return [...new URLSearchParams(url.slice(start)).keys()].every((name) => allowed.includes(name))
}
