import { LimitError } from '../../../base/errors/index.ts'
import { defineViewHelper, type ViewHelpers } from '../../../languages/fluid/index.ts'
import {
  htmlSpecialChars,
  isStringable,
  MAX_PADDED_LENGTH,
  pad,
  toText,
} from '../../../languages/php/index.ts'
import { withNamedEntities } from './html-entities.ts'

export const textViewHelpers: ViewHelpers = {
  'format.padding': defineViewHelper({
    arguments: {
      value: { type: 'string', default: '', escape: true },
      padLength: { type: 'integer', required: true },
      padString: { type: 'string', default: ' ', escape: true },
      padType: { type: 'string', default: 'right' },
    },
    contentArgument: 'value',
    escapeOutput: false,
    render({ value, padLength, padString, padType }) {
      if (padLength <= MAX_PADDED_LENGTH) return pad(value, padLength, padString, padType)
      const message = `The padLength of f:format.padding can be at most ${MAX_PADDED_LENGTH}, not ${padLength}.`
      throw new LimitError(5521, message, { limit: MAX_PADDED_LENGTH })
    },
  }),
  'format.htmlentities': defineViewHelper({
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
      if (typeof value !== 'string' && !isStringable(value)) return value
      const html = withNamedEntities(htmlSpecialChars(toText(value), { keepQuotes: true, doubleEncode }))
      return keepQuotes ? html : html.replaceAll('"', '&quot;')
    },
  }),
}
