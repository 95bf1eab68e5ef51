import { UsageError } from '../../base/errors/index.ts'
import { type Attributes, normalizeAttributes } from '../../base/html/index.ts'
import { isUrl, type SourceKind, type SourceResolver } from '../../pipeline/index.ts'
import type { ElementWriter } from '../tags/element-writer.ts'

export interface ResourceHint {
  readonly rel: 'preload' | 'preconnect'
  readonly source: string
  readonly attributes: Attributes
}

const DESTINATIONS: readonly (readonly [RegExp, string])[] = [
  [/\.(?:css|s[ac]ss|less|styl|pcss)$/i, 'style'],
  [/\.(?:[cm]?[jt]s|[jt]sx|vue|svelte)$/i, 'script'],
  [/\.(?:woff2?|[to]tf)$/i, 'font'],
  [/\.(?:svg|png|ico|jpe?g|gif|webp|avif)$/i, 'image'],
]

/** Fills in what a browser needs in order to use a preload at all. */
export function preloadHint(source: string, given: Attributes = {}): ResourceHint {
  const attributes = normalizeAttributes(given, `The preload of "${source}"`)
  const path = typeof source === 'string' ? source.replace(/[?#].*/s, '') : ''
  const as = attributes.as ?? DESTINATIONS.find(([pattern]) => pattern.test(path))?.[1]
  if (path === '' || as === undefined) {
    const message = `The preload of "${source}" needs a source and, for this type of file, an "as" attribute such as 'fetch'.`
    throw new UsageError(3010, message, { source })
  }
  // These are always fetched with CORS, and a preload without it would be thrown away.
  const crossorigin = as === 'font' || as === 'fetch'
  return { rel: 'preload', source, attributes: { as, crossorigin, ...attributes } }
}

export function preconnectHint(origin: string, given: Attributes = {}): ResourceHint {
  if (typeof origin !== 'string' || !/^(?:https?:)?\/\/[^/]/.test(origin)) {
    const message = `A preconnect needs an origin such as https://fonts.example, not "${origin}".`
    throw new UsageError(3011, message, { origin })
  }
  return {
    rel: 'preconnect',
    source: origin,
    attributes: normalizeAttributes(given, `The preconnect to ${origin}`),
  }
}

export function kindOfHint({ attributes }: ResourceHint): SourceKind {
  return attributes.as === 'style' || attributes.as === 'script' ? attributes.as : 'file'
}

export function writeResourceHint(
  hint: ResourceHint,
  resolver: SourceResolver,
  elements: ElementWriter,
): string {
  const { rel, source, attributes } = hint
  const kind = kindOfHint(hint)
  if (isUrl(source)) return elements.hint(kind, { url: source }, { rel, ...attributes })
  const file = resolver.link({ kind, identifier: source, source })
  return elements.hint(
    kind,
    file,
    file.module ? { rel: 'modulepreload', ...attributes, as: null } : { rel, ...attributes },
  )
}
