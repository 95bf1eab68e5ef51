import type { PageRenderer } from '../../../page-renderer/index.ts'
import type { TagAttributes } from '../tags/index.ts'

// It opens `href`, which the sanitiser has checked: an editor can write any `data-` attribute.
const OPEN_WINDOWS = `document.addEventListener('click', (event) => {
  const link = event.target.closest?.('a[data-window-url]')
  if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey) return
  if (!/^https?:$/.test(link.protocol)) return
  const opened = window.open(link.href, link.dataset.windowTarget, link.dataset.windowFeatures)
  if (!opened) return
  event.preventDefault()
  if (link.origin !== location.origin) try { opened.opener = null } catch {}
  opened.focus()
})`

/**
 * The attributes of a link that opens a window, whose script the page gets. Without the script, it opens a tab.
 * Each list of features reads `width=400,menubar=0`. A later one wins, and an empty value removes a feature.
 */
export function windowAttributes(
  page: PageRenderer,
  { url, name, features }: { url: string; name: string; features: readonly string[] },
): TagAttributes {
  page.assets.addInlineJavaScript('pagewright-window-links', OPEN_WINDOWS)
  const values = new Map<string, string>()
  for (const feature of features.join().split(',')) {
    const [key = '', value = ''] = feature.split('=').map((part) => part.trim())
    if (value === '') values.delete(key)
    else values.set(key, value)
  }
  return {
    'data-window-url': url,
    'data-window-target': name,
    'data-window-features': Array.from(values, (pair) => pair.join('=')).join(),
    target: name,
  }
}
