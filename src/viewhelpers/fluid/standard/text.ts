import { UsageError } from '../../../base/errors/index.ts'
import { defineViewHelper, type ViewHelpers } from '../../../languages/fluid/index.ts'
import * as php from '../../../languages/php/index.ts'
import { choose, present } from './check-arguments.ts'

const VALUE = { value: { type: 'string', default: '' } } as const

const CASE_MODES = {
  upper: php.upperCase,
  lower: php.lowerCase,
  capital: php.upperCaseFirst,
  uncapital: php.lowerCaseFirst,
  capitalWords: php.titleCase,
}

const TRIM_SIDES = {
  both: php.trim,
  left: php.trimStart,
  start: php.trimStart,
  right: php.trimEnd,
  end: php.trimEnd,
}

const countBytes = (text: string): number => Buffer.byteLength(text)
const countCodePoints = (text: string): number => [...text].length

const LENGTH_BY_ENCODING = {
  'UTF-8': countCodePoints,
  UTF8: countCodePoints,
  '8BIT': countBytes,
  ASCII: countBytes,
  'ISO-8859-1': countBytes,
  'WINDOWS-1252': countBytes,
}

/** ViewHelpers that change or measure plain text. */
export const textViewHelpers: ViewHelpers = {
  'format.case': defineViewHelper({
    arguments: { ...VALUE, mode: { type: 'string', default: 'upper' } },
    contentArgument: 'value',
    render: ({ value, mode }) => choose(mode, CASE_MODES, 'mode of f:format.case')(value),
  }),
  'format.printf': defineViewHelper({
    arguments: { ...VALUE, arguments: { type: 'array', default: [] } },
    contentArgument: 'value',
    render: (args) => php.sprintf(args.value, php.values(args.arguments)),
  }),
  'format.trim': defineViewHelper({
    arguments: { ...VALUE, characters: { type: 'string' }, side: { type: 'string', default: 'both' } },
    contentArgument: 'value',
    render: ({ value, characters, side }) =>
      choose(side, TRIM_SIDES, 'side of f:format.trim')(value, characters),
  }),
  length: defineViewHelper({
    arguments: { ...VALUE, encoding: { type: 'string', default: 'UTF-8' } },
    contentArgument: 'value',
    render: ({ value, encoding }) =>
      choose(encoding.toUpperCase(), LENGTH_BY_ENCODING, 'known encoding of f:length')(value),
  }),
  or: defineViewHelper({
    arguments: {
      content: { type: 'mixed' },
      alternative: { type: 'mixed' },
      arguments: { type: 'array', default: [] },
    },
    contentArgument: 'content',
    render(args) {
      const chosen = args.content ?? args.alternative ?? null
      const values = php.values(args.arguments)
      return chosen === null || values.length === 0 ? chosen : php.sprintf(php.toText(chosen), values)
    },
  }),
  replace: defineViewHelper({
    arguments: { ...VALUE, search: { type: 'mixed' }, replace: { type: 'mixed', required: true } },
    contentArgument: 'value',
    render(args) {
      let text = args.value
      for (const [search, replacement] of pairUp(args.search, args.replace)) {
        const searched = php.toText(search)
        if (searched !== '') text = text.replaceAll(searched, () => php.toText(replacement))
      }
      return text
    },
  }),
  split: defineViewHelper({
    arguments: {
      value: { type: 'string' },
      separator: { type: 'string', required: true },
      limit: { type: 'integer' },
    },
    contentArgument: 'value',
    render: ({ value, separator, limit }) => php.explode(separator, present(value, 'f:split'), limit),
  }),
}

/** What to search for, each with its replacement. */
function pairUp(search: unknown, replace: unknown): [unknown, unknown][] {
  if (search === undefined || search === null) {
    if (php.isIterable(replace)) return php.entries(replace)
    throw new UsageError(7530, `f:replace needs "search", unless "replace" is an array: {old: 'new'}.`, {})
  }
  const searches = toList(search)
  const replacements = toList(replace)
  if (searches.length !== replacements.length) {
    throw new UsageError(
      7531,
      `f:replace has ${searches.length} in "search" but ${replacements.length} in "replace". Give one replacement for each.`,
      {},
    )
  }
  return searches.map((searched, index) => [searched, replacements[index]])
}

function toList(value: unknown): readonly unknown[] {
  return php.isIterable(value) ? php.values(value) : [value]
}
