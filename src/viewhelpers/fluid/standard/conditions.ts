import { UsageError } from '../../../base/errors/index.ts'
import { defineViewHelper, type ViewHelpers } from '../../../languages/fluid/index.ts'
import * as php from '../../../languages/php/index.ts'

const SEARCH_IN_TEXT = {
  subject: { type: 'string', required: true },
  search: { type: 'string', required: true },
} as const

/** ViewHelpers that branch like `f:if`. */
export const conditionViewHelpers: ViewHelpers = {
  contains: defineViewHelper({
    arguments: { subject: { type: 'mixed', required: true }, value: { type: 'mixed', required: true } },
    verdict({ subject, value }) {
      if (php.isIterable(subject)) return php.values(subject).some((item) => php.looseEquals(item, value))
      if (php.isIterable(value)) {
        const message = 'f:contains cannot look for an array in text. Pass the array as "subject".'
        throw new UsageError(7510, message, {})
      }
      return php.toText(subject).includes(php.toText(value))
    },
  }),
  startsWith: defineViewHelper({
    arguments: SEARCH_IN_TEXT,
    verdict: ({ subject, search }) => subject.startsWith(search),
  }),
  endsWith: defineViewHelper({
    arguments: SEARCH_IN_TEXT,
    verdict: ({ subject, search }) => subject.endsWith(search),
  }),
}
