import {
  defineViewHelper,
  type FluidArray,
  readProperty,
  type ViewHelperContext,
  type ViewHelpers,
} from '../../../languages/fluid/index.ts'
import * as php from '../../../languages/php/index.ts'

type Group = { key: unknown; members: Map<php.ArrayKey, unknown> }

/** ViewHelpers that render their children with further variables. */
export const loopViewHelpers: ViewHelpers = {
  cycle: defineViewHelper({
    arguments: { values: { type: 'array' }, as: { type: 'string', required: true } },
    escapeOutput: false,
    lazyChildren: true,
    render({ values, as }, context) {
      if (values === undefined) return context.renderChildren()
      return context.renderChildren({ variables: { [as]: takeNext(php.values(values), as, context) } })
    },
  }),
  groupedFor: defineViewHelper({
    arguments: {
      each: { type: 'array', required: true },
      as: { type: 'string', required: true },
      groupBy: { type: 'string', required: true },
      groupKey: { type: 'string', default: 'groupKey' },
    },
    escapeOutput: false,
    lazyChildren: true,
    render: ({ each, as, groupBy, groupKey }, context) =>
      context.renderEach(
        group(each, groupBy).map(({ key, members }) => ({ [groupKey]: key, [as]: members })),
      ),
  }),
}

/** The position belongs to the variable's name and lasts for the whole rendering, across tags and partials. */
function takeNext(values: readonly unknown[], name: string, { state }: ViewHelperContext): unknown {
  const stateKey = `f:cycle ${name}`
  const position = Number(state.get(stateKey) ?? 0)
  state.set(stateKey, position + 1 < values.length ? position + 1 : 0)
  return values[position]
}

function group(items: FluidArray, path: string): Group[] {
  const names = path.split('.')
  const groups = new Map<unknown, Group>()
  for (const [index, item] of php.entries(items)) {
    const key = names.reduce(readProperty, item)
    const members = groups.get(identify(key))?.members ?? new Map()
    groups.set(identify(key), { key, members: members.set(index, item) })
  }
  return [...groups.values()]
}

/** Scalars that are the same array key in PHP share a group, and so do dates of the same time. */
function identify(key: unknown): unknown {
  if (key instanceof Date) return key.toJSON()
  return typeof key === 'object' && key !== null ? key : php.toKey(key)
}
