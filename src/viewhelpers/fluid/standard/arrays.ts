import { LimitError } from '../../../base/errors/index.ts'
import { defineViewHelper, type ViewHelper, type ViewHelpers } from '../../../languages/fluid/index.ts'
import * as php from '../../../languages/php/index.ts'
import { present } from './check-arguments.ts'

const MAX_FLATTEN_DEPTH = 512

/** ViewHelpers that take an array. */
export const arrayViewHelpers: ViewHelpers = {
  count: defineViewHelper({
    arguments: { subject: { type: 'array', default: [] } },
    contentArgument: 'subject',
    render: ({ subject }) => php.count(subject),
  }),
  join: defineViewHelper({
    arguments: {
      value: { type: 'array' },
      separator: { type: 'string', default: '' },
      separatorLast: { type: 'string' },
    },
    contentArgument: 'value',
    render({ value, separator, separatorLast = separator }) {
      const texts = php.values(present(value, 'f:join')).map(php.toText)
      const last = texts.pop() ?? ''
      return texts.length === 0 ? last : texts.join(separator) + separatorLast + last
    },
  }),
  merge: defineViewHelper({
    arguments: {
      array: { type: 'array' },
      with: { type: 'array' },
      recursive: { type: 'boolean', default: false },
    },
    contentArgument: 'array',
    render(args) {
      const combine = args.recursive ? php.mergeRecursive : php.merge
      return combine(present(args.array, 'f:merge', 'array'), present(args.with, 'f:merge', 'with'))
    },
  }),
  first: overItems('f:first', (items) => items[0]),
  last: overItems('f:last', (items) => items.at(-1)),
  min: overItems('f:min', (items) => findExtreme(items, (order) => order < 0)),
  max: overItems('f:max', (items) => findExtreme(items, (order) => order > 0)),
  flatten: overItems('f:flatten', (items) => flatten(items, 1)),
  shuffle: overItems('f:shuffle', shuffle),
}

/** A ViewHelper whose only argument is an array, and which ignores its keys. */
function overItems(name: string, render: (items: readonly unknown[]) => unknown): ViewHelper {
  return defineViewHelper({
    arguments: { value: { type: 'array' } },
    contentArgument: 'value',
    render: ({ value }) => render(php.values(present(value, name))),
  })
}

function findExtreme(items: readonly unknown[], wins: (order: number) => boolean): unknown {
  return items.reduce((best, item) => (wins(php.compare(item, best)) ? item : best), items[0])
}

function flatten(items: readonly unknown[], depth: number): unknown[] {
  if (depth > MAX_FLATTEN_DEPTH) {
    throw new LimitError(
      7502,
      `f:flatten follows at most ${MAX_FLATTEN_DEPTH} levels. Does the array contain itself?`,
      { limit: MAX_FLATTEN_DEPTH },
    )
  }
  return items.flatMap((item) => (php.isArray(item) ? flatten(php.values(item), depth + 1) : [item]))
}

function shuffle(items: readonly unknown[]): unknown[] {
  const shuffled = [...items]
  for (let index = shuffled.length - 1; index > 0; index--) {
    const other = Math.floor(Math.random() * (index + 1))
    ;[shuffled[index], shuffled[other]] = [shuffled[other], shuffled[index]]
  }
  return shuffled
}
