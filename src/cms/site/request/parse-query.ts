import type { Row } from '../contract/index.ts'

const MAX_NESTING = 16

/** The keys in a parameter's name: `a[b][]` has `a`, `b` and an empty one. */
export function pathOf(name: string): [string, ...string[]] {
  const [, first, brackets] = /^([^[]+)((?:\[[^[\]]*\])+)$/.exec(name) ?? []
  if (first === undefined || brackets === undefined) return [name]
  return [first, ...brackets.slice(1, -1).split('][', MAX_NESTING)]
}

/** Nests parameters as PHP does: the last value of a name wins, and `a[]` counts up. */
export function parseQuery(parameters: readonly (readonly [string, string])[]): Row {
  const query: Row = Object.create(null)
  for (const [name, value] of parameters) {
    const [first, ...rest] = pathOf(name)
    let parent = query
    let key = first
    for (const next of rest) {
      if (typeof parent[key] !== 'object') parent[key] = Object.create(null)
      parent = parent[key] as Row
      key = next === '' ? String(Object.keys(parent).length) : next
    }
    parent[key] = value
  }
  return query
}
