import { eager } from '../../../../base/waiting/index.ts'
import * as php from '../../../../languages/php/index.ts'
import { type Property, type Steps, whenOn, withValue } from '../define-step.ts'

/** The properties that encode the content for another place. */
export const encodingSteps: Steps = {
  ...whenOn('csConv', convertCharset),
  ...withValue('hash', (content, { value, options, cObj }) => {
    const hash = php.hash(value, content)
    if (hash === undefined) cObj.warn(`hash has no algorithm "${value}". Use one such as sha256.`, options)
    // Never the content itself: it was to be hidden.
    return hash ?? ''
  }),
  ...whenOn('rawUrlEncode', php.rawUrlEncode),
  ...whenOn(
    'htmlSpecialChars',
    eager(function* (content, { options, cObj }) {
      const doubleEncode = !php.toBool(yield* cObj.eager.value(options, 'preserveEntities'))
      return php.htmlSpecialChars(content, { doubleEncode })
    }),
  ),
  ...whenOn(
    'encodeForJavaScriptValue',
    (content) => `'${content.replace(/[^\w#$%()*+,.:;=?@[\]^`{|}~-]/g, escapeCodeUnit)}'`,
  ),
}

async function convertCharset(content: string, { value, options, cObj }: Property): Promise<string> {
  const { default: iconv } = await import('iconv-lite')
  if (iconv.encodingExists(value)) return iconv.decode(Buffer.from(content), value)
  cObj.warn(`csConv does not know the charset "${value}". Use one such as iso-8859-1.`, options)
  return content
}

/** As TYPO3 writes them: capitals for ASCII, small letters beyond. */
function escapeCodeUnit(unit: string): string {
  if (unit === '/') return '\\/'
  const code = unit.charCodeAt(0).toString(16).padStart(4, '0')
  return `\\u${unit < '\x80' ? code.toUpperCase() : code}`
}
