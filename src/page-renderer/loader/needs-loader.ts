import type { Asset } from '../../asset-collector/index.ts'
import type { RenderTarget } from '../markup/render-target.ts'

const LIBRARY = /(?<![a-z])(?:htmx|turbo)(?![a-z])/i
const LIBRARY_TAG = new RegExp(`<script\\s[^<>]*${LIBRARY.source}`, 'i')

/** Whether a page asks for the loader, has a lazy script, or names htmx or Turbo among its scripts. */
export function declaresLoader({ assets, content }: RenderTarget['page']): boolean {
  if (content.properties.loader) return true
  for (const script of assets.getJavaScripts().values()) {
    if (script.options.load !== undefined || namesLibrary(script)) return true
  }
  for (const code of assets.getInlineJavaScripts().values()) if (code.options.load !== undefined) return true
  for (const include of content.includes.values()) {
    if (include.type === 'javaScript' && namesLibrary(include)) return true
  }
  for (const specifier of assets.getImportMap().keys()) if (LIBRARY.test(specifier)) return true
  return false
}

/** Whether a document's own head has a script tag for htmx or Turbo. */
export function headNamesLibrary(head: string): boolean {
  return LIBRARY_TAG.test(head)
}

function namesLibrary({ identifier, source }: Asset): boolean {
  return LIBRARY.test(source) || (identifier !== source && LIBRARY.test(identifier))
}
