import type { RenderTarget } from '../markup/render-target.ts'
import type { LoaderVariant } from './loader-code.ts'

const LIBRARY = /(?<![a-z])(?:htmx|turbo)(?![a-z])/i
const EACH_LIBRARY = new RegExp(LIBRARY, 'gi')
const LIBRARY_TAG = new RegExp(`<script\\s[^<>]*${LIBRARY.source}[^<>]*`, 'gi')

/**
 * The loader that a document needs, if it asks for one, has a lazy script, or names htmx or Turbo among its scripts or
 * in its `head`. One that names neither may have either in a bundle of its own.
 */
export function loaderFor(
  { assets, content }: RenderTarget['page'],
  head: string,
): LoaderVariant | undefined {
  if (content.properties.loader) return 'all'
  let naming = head.match(LIBRARY_TAG)?.join() ?? ''
  let hasLazy = false
  for (const script of assets.getJavaScripts().values()) {
    naming += namingOf(script)
    hasLazy ||= script.options.load !== undefined
  }
  for (const code of assets.getInlineJavaScripts().values()) hasLazy ||= code.options.load !== undefined
  for (const include of content.includes.values())
    if (include.type === 'javaScript') naming += namingOf(include)
  for (const specifier of assets.getImportMap().keys()) if (LIBRARY.test(specifier)) naming += ` ${specifier}`
  if (naming === '') return hasLazy ? 'all' : undefined
  const named = new Set(naming.toLowerCase().match(EACH_LIBRARY))
  if (named.size > 1) return 'all'
  return named.has('htmx') ? 'htmx' : 'turbo'
}

function namingOf({ identifier, source }: { identifier: string; source: string }): string {
  const namesLibrary = LIBRARY.test(source) || (identifier !== source && LIBRARY.test(identifier))
  return namesLibrary ? ` ${identifier} ${source}` : ''
}
