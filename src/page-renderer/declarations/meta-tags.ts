import { UsageError } from '../../base/errors/index.ts'
import { escapeHtml } from '../../base/html/index.ts'
import type { MetaAttribute, MetaTagChange } from './page-content.ts'

const META_ATTRIBUTES: readonly string[] = ['name', 'property', 'http-equiv', 'itemprop']

export function metaTagChange(
  attribute: MetaAttribute,
  name: string,
  content: string | null,
  replace: boolean,
): MetaTagChange {
  if (!META_ATTRIBUTES.includes(attribute) || typeof name !== 'string' || name === '') {
    const message = `A meta tag needs one of ${META_ATTRIBUTES.join(', ')} and a name, as in setMetaTag('name', 'description', text). Got "${attribute}" and "${name}".`
    throw new UsageError(3002, message, { attribute, name })
  }
  return { attribute, name, content, replace }
}

export function metaKey(attribute: MetaAttribute, name: string): string {
  return `${attribute}:${name.toLowerCase()}`
}

/** The tags that are left after all changes, by key. A removed key stays, with none. */
export function currentMetaTags(changes: readonly MetaTagChange[]): Map<string, MetaTagChange[]> {
  const tags = new Map<string, MetaTagChange[]>()
  for (const change of changes) {
    const key = metaKey(change.attribute, change.name)
    const kept = change.replace
      ? []
      : (tags.get(key) ?? []).filter(({ content }) => content !== change.content)
    tags.set(key, change.content === null ? [] : [...kept, change])
  }
  return tags
}

export function writeMetaTags(changes: readonly MetaTagChange[]): Map<string, string> {
  const write = ({ attribute, name, content }: MetaTagChange): string =>
    `<meta ${escapeHtml(attribute)}="${escapeHtml(name)}" content="${escapeHtml(content ?? '')}">`
  return new Map([...currentMetaTags(changes)].map(([key, tags]) => [key, tags.map(write).join('')]))
}
