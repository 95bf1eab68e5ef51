import { escapeHtml } from '../../../../base/html/index.ts'
import { type Steps, whenOn } from '../define-step.ts'
import { dump } from '../dump.ts'

/** The properties that show what is going on. */
export const debugSteps: Steps = {
  ...whenOn('debug', (content) => `<pre>${escapeHtml(content)}</pre>`),
  ...whenOn(
    'debugFunc',
    (content, { value, cObj }) => dump(value === '2' ? [content] : content, cObj) + content,
  ),
  ...whenOn('debugData', (content, { cObj }) => dump(cObj.data, cObj) + content),
}
