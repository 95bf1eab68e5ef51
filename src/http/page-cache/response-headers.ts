import type { Reply } from '../call.ts'
import { addVary, headerValues } from '../headers.ts'

/** They describe one transfer of one body, so each response gets its own. */
const NOT_STORED = new Set([
  'accept-ranges',
  'age',
  'connection',
  'content-length',
  'date',
  'etag',
  'keep-alive',
  'last-modified',
  'proxy-authenticate',
  'proxy-connection',
  'transfer-encoding',
  'upgrade',
])

/** What a handler did to one header. To `set` no values is to remove it. */
export type HeaderChange = readonly [name: string, action: 'set' | 'append', values: readonly string[]]

type Headers = ReadonlyMap<string, readonly string[]>

export function headersOf(reply: Reply): Headers {
  return new Map(reply.getHeaderNames().map((name) => [name, headerValues(reply, name)]))
}

/** Headers that were there before the handler ran, such as a request's ID, are no part of the page. */
export function headerChanges(before: Headers, after: Headers): HeaderChange[] {
  const changes: HeaderChange[] = []
  for (const name of new Set([...before.keys(), ...after.keys()])) {
    if (NOT_STORED.has(name)) continue
    const [old = [], given = []] = [before.get(name), after.get(name)]
    // The headers of a Response show all values as one.
    const start = `${old.join(', ')}, `
    const isJoined = old.length > 0 && given.length === 1 && given[0]?.startsWith(start)
    const values = isJoined ? [...old, String(given).slice(start.length)] : given
    const keepsOld = old.length > 0 && old.every((value, at) => value === values[at])
    if (!keepsOld) changes.push([name, 'set', values])
    else if (values.length > old.length) changes.push([name, 'append', values.slice(old.length)])
  }
  return changes
}

export function applyHeaderChanges(reply: Reply, changes: readonly HeaderChange[]): void {
  for (const [name, action, values] of changes) {
    const all = action === 'append' ? [...headerValues(reply, name), ...values] : [...values]
    if (all.length === 0) reply.removeHeader(name)
    else if (name === 'vary') for (const field of values.join().match(/[^\s,]+/g) ?? []) addVary(reply, field)
    else reply.setHeader(name, all.length === 1 ? String(all) : all)
  }
}

/** The nonces that other middleware has put into a policy. */
export function noncesOf(reply: Reply): string[] {
  const policies = ['content-security-policy', 'content-security-policy-report-only']
  return (
    policies
      .map((name) => reply.getHeader(name))
      .join()
      .match(/(?<='nonce-)[^']+/g) ?? []
  )
}
