import { defineViewHelper, type ViewHelpers } from '../../../languages/fluid/index.ts'
import * as php from '../../../languages/php/index.ts'
import { escapeStrippedText } from './escape-stripped-text.ts'

const VALUE = { value: { type: 'string', default: '' } } as const

/** ViewHelpers that prepare a value for HTML, XML, JSON or a URL. */
export const encodingViewHelpers: ViewHelpers = {
  'format.cdata': defineViewHelper({
    arguments: VALUE,
    contentArgument: 'value',
    escapeOutput: false,
    escapeChildren: false,
    // "]]>" in the value would end the section, so it is spread over two.
    render: ({ value }) => `<![CDATA[${value.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`,
  }),
  'format.htmlspecialchars': defineViewHelper({
    arguments: {
      value: { type: 'mixed' },
      keepQuotes: { type: 'boolean', default: false },
      encoding: { type: 'string', default: 'UTF-8' },
      doubleEncode: { type: 'boolean', default: true },
    },
    contentArgument: 'value',
    escapeOutput: false,
    escapeChildren: false,
    render({ value, keepQuotes, doubleEncode }) {
      const isText = typeof value === 'string' || php.isStringable(value)
      return isText ? php.htmlSpecialChars(php.toText(value), { keepQuotes, doubleEncode }) : value
    },
  }),
  'format.json': defineViewHelper({
    arguments: { value: { type: 'mixed' }, forceObject: { type: 'boolean', default: false } },
    contentArgument: 'value',
    safeInCode: true,
    render: ({ value, forceObject }) => php.jsonEncode(value, { forceObject }),
  }),
  'format.nl2br': defineViewHelper({
    arguments: { value: { type: 'string', default: '', escape: true } },
    contentArgument: 'value',
    escapeOutput: false,
    render: ({ value }) => php.nl2br(value),
  }),
  'format.stripTags': defineViewHelper({
    arguments: { ...VALUE, allowedTags: { type: 'string', default: '' } },
    contentArgument: 'value',
    // In place of the usual escaping, and only where that would happen: a later ViewHelper gets the plain result.
    escapeOutput: escapeStrippedText,
    render: ({ value, allowedTags }) => php.stripTags(value, allowedTags),
  }),
  'format.urlencode': defineViewHelper({
    arguments: VALUE,
    contentArgument: 'value',
    render: ({ value }) => php.rawUrlEncode(value),
  }),
}
