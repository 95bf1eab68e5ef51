import type { OutgoingHttpHeaders, ServerResponse } from 'node:http'
import type { ExpressResponse } from '../express-types.ts'

/** They describe one transfer of one body, so each response gets its own. */
const NOT_STORED = new Set([
  'accept-ranges',
  'connection',
  'content-length',
  'date',
  'etag',
  'keep-alive',
  'last-modified',
  'transfer-encoding',
])

/** What a handler did to one header. To `set` no values is to remove it. */
export type HeaderChange = readonly [name: string, action: 'set' | 'append', values: readonly string[]]

type Headers = ReadonlyMap<string, readonly string[]>

export function headersOf(res: ServerResponse): Headers {
  return new Map(Object.entries(res.getHeaders()).map(([name, value]) => [name, listOf(value)]))
}

/** Headers that were there before the handler ran, such as a request's ID, are no part of the page. */
export function headerChanges(before: Headers, after: Headers): HeaderChange[] {
  const changes: HeaderChange[] = []
  for (const name of new Set([...before.keys(), ...after.keys()])) {
    if (NOT_STORED.has(name)) continue
    const [old = [], values = []] = [before.get(name), after.get(name)]
    const keepsOld = old.length > 0 && old.every((value, at) => value === values[at])
    if (!keepsOld) changes.push([name, 'set', values])
    else if (values.length > old.length) changes.push([name, 'append', values.slice(old.length)])
  }
  return changes
}

export function applyHeaderChanges(res: ExpressResponse, changes: readonly HeaderChange[]): void {
  for (const [name, action, values] of changes) {
    const [first, second] = values
    if (first === undefined) res.removeHeader(name)
    else if (name === 'vary') res.vary(values.join())
    else if (action === 'append') res.appendHeader(name, [...values])
    else res.setHeader(name, second === undefined ? first : [...values])
  }
}

export function isPrivate(res: ServerResponse): boolean {
  const control = res.getHeader('cache-control')
  return (
    res.hasHeader('set-cookie') ||
    (control !== undefined && /\b(?:private|no-store)\b/i.test(String(control))) ||
    varyOf(res).includes('*')
  )
}

export function varyOf(res: ServerResponse): string[] {
  return (
    res
      .getHeader('vary')
      ?.toString()
      .toLowerCase()
      .match(/[^\s,]+/g) ?? []
  )
}

/** The nonces that other middleware has put into a policy. */
export function noncesOf(res: ServerResponse): string[] {
  const policies = ['content-security-policy', 'content-security-policy-report-only'].map((name) =>
    res.getHeader(name),
  )
  return policies.join().match(/(?<='nonce-)[^']+/g) ?? []
}

function listOf(value: OutgoingHttpHeaders[string]): string[] {
  return [value ?? []].flat().map(String)
}
