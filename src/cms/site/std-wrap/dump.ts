import { inspect } from 'node:util'
import { escapeHtml } from '../../../base/html/index.ts'
import type { ContentObjectRenderer } from '../contract/index.ts'

/** A value as HTML for a developer. A record holds more than visitors should see, so production shows nothing. */
export function dump(value: unknown, cObj: ContentObjectRenderer): string {
  if (cObj.request.site.mode === 'development')
    return `<pre>${escapeHtml(inspect(value, { depth: 4 }))}</pre>`
  cObj.warn('debugFunc, debugData and data = debug: print nothing in production. Remove them.')
  return ''
}
