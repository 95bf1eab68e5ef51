/** Sources by directive, such as `{ 'img-src': ["'self'"] }`. */
export type Directives = Readonly<Record<string, readonly string[]>>

/** The sources that a page's tags need, by the directive that rules them. */
export type NeededSources = Readonly<Record<'script-src' | 'style-src', ReadonlySet<string>>>

type Policy = Map<string, string[]>

const STRICT_BASE = "script-src 'self'; style-src 'self'; object-src 'none'; base-uri 'self'"
const FETCHED_BY_FILES = ['img-src', 'font-src', 'media-src', 'connect-src']
const NONCE_OR_HASH = /^'(?:nonce|sha\d+)-/i

/**
 * The value of a Content-Security-Policy header that allows what the page needs. A browser enforces each of several
 * policies, so each existing one is extended. The app's own `directives` join the first. The `cdns` may give
 * whatever a built file refers to.
 */
export function extendPolicies(
  existing: string | undefined,
  needed: NeededSources,
  directives: Directives,
  cdns: readonly string[],
): string {
  const policies = (existing?.trim() || STRICT_BASE).split(',').map(parsePolicy)
  const [first = new Map()] = policies
  for (const [name, sources] of Object.entries(directives)) allow(first, name, sources)

  for (const [name, sources] of Object.entries(needed)) {
    const names = [name, `${name}-elem`]
    const isRuled = (policy: Policy): boolean => [...names, 'default-src'].some((known) => policy.has(known))
    if (!policies.some(isRuled)) first.set(name, ["'self'"])
    for (const policy of policies) {
      const inherited = policy.get('default-src')
      if (!policy.has(name) && inherited !== undefined && sources.size > 0) policy.set(name, [...inherited])
      for (const directive of names) if (policy.has(directive)) allowTags(policy, directive, [...sources])
    }
  }
  for (const name of cdns.length > 0 ? FETCHED_BY_FILES : []) {
    for (const policy of policies) {
      const present = policy.get(name) ?? policy.get('default-src')
      if (present !== undefined) allow(policy.set(name, present), name, cdns)
    }
  }
  return policies.map(writePolicy).join(', ')
}

/** Whether each policy in a header lets a script with this nonce run: an inline one, or a file of the page's origin. */
export function allowsScript(header: string, kind: 'inline' | 'file', nonce: string | undefined): boolean {
  return header.split(',').every((text) => {
    const policy = parsePolicy(text)
    const sources = policy.get('script-src-elem') ?? policy.get('script-src') ?? policy.get('default-src')
    if (sources === undefined || sources.includes(`'nonce-${nonce}'`)) return true
    if (kind === 'inline') return allowsAllInline(sources)
    const hasOwnOrigin = sources.some((source) => /^(?:'self'|\*|https?:)$/i.test(source))
    return hasOwnOrigin && !sources.includes("'strict-dynamic'")
  })
}

function allowsAllInline(sources: readonly string[]): boolean {
  return (
    sources.includes("'unsafe-inline'") &&
    !sources.some((source) => NONCE_OR_HASH.test(source) || source === "'strict-dynamic'")
  )
}

/** A nonce or hash switches `'unsafe-inline'` off, and the app may rely on that for code of its own. */
function allowTags(policy: Policy, directive: string, sources: readonly string[]): void {
  const present = policy.get(directive) ?? []
  allow(
    policy,
    directive,
    allowsAllInline(present) ? sources.filter((source) => !NONCE_OR_HASH.test(source)) : sources,
  )
}

function allow(policy: Policy, directive: string, sources: readonly string[]): void {
  const present = policy.get(directive) ?? []
  const kept = sources.length > 0 ? present.filter((source) => source !== "'none'") : present
  policy.set(directive, [...new Set([...kept, ...sources])])
}

function parsePolicy(text: string): Policy {
  const policy: Policy = new Map()
  for (const directive of text.split(';')) {
    const [name = '', ...sources] = directive.trim().split(/\s+/)
    // Browsers ignore a directive that is given again.
    if (name !== '' && !policy.has(name.toLowerCase())) policy.set(name.toLowerCase(), sources)
  }
  return policy
}

function writePolicy(policy: Policy): string {
  return [...policy].map(([name, sources]) => [name, ...sources].join(' ')).join('; ')
}
