import { DEEPEST_XML, nestsDeeperThan } from '../../../base/text/index.ts'
import { type Checked, mustBe } from '../values/checked.ts'
import { checkText } from '../values/texts.ts'
import { type FlexTree, readFlexTree } from './read-flex-form.ts'
import { NOT_IN_XML, writeFlexForm } from './write-flex-form.ts'

/** What the keys of one level stand for. Sections are `el`, an item's id, its container's name, `el`, and fields again. */
type Level = 'root' | 'sheets' | 'languages' | 'fields' | 'field' | 'items' | 'item' | 'container' | 'meta'

const EXAMPLE = "{ data: { sDEF: { lDEF: { 'settings.limit': { vDEF: 5 } } } } }"

/** For each level, what a key leads to. A key that leads nowhere is a mistake. */
const LEVELS: Readonly<Record<Level, (key: string) => Level | 'value' | false>> = {
  root: (key) => (key === 'data' ? 'sheets' : key === 'meta' && 'meta'),
  sheets: () => 'languages',
  languages: (key) => /^l[A-Z]+$/.test(key) && 'fields',
  fields: () => 'field',
  field: (key) => (key === 'el' ? 'items' : /^v[A-Z]+$/.test(key) && 'value'),
  items: () => 'item',
  item: (key) => (key.startsWith('_') ? 'value' : 'container'),
  container: (key) => key === 'el' && 'fields',
  meta: () => 'value',
}

/** Text is stored as it is given. Nested data is merged into the XML that is `stored`. */
export function checkFlexForm(value: unknown, stored: unknown): Checked<string> {
  if (typeof value !== 'object') return checkText(value, {})
  if (nestsDeeperThan(DEEPEST_XML - 1, value)) return { problem: `nests more than ${DEEPEST_XML - 1} deep` }
  const old = String(stored ?? '')
  const tree = readFlexTree(old)
  if ('problem' in tree) {
    return { problem: `cannot be merged: what is stored ${tree.problem}. Empty the field with null first` }
  }
  const before = writeFlexForm(tree.value)
  const problem = merge(tree.value, value, 'root', [])
  if (problem) return { problem }
  const xml = writeFlexForm(tree.value)
  // The same values in another layout would be a change in the history.
  return xml === before ? { value: old } : checkText(xml, {})
}

/** Changes `tree`, and gives what is wrong with `given`. */
function merge(tree: FlexTree, given: unknown, level: Level, path: readonly string[]): string | undefined {
  if (!isPlainObject(given)) return at(path, mustBe(`nested as in ${EXAMPLE}`, given).problem)
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined || (level === 'item' && key === '_ACTION')) continue
    const next = LEVELS[level](key)
    if (!next || key === '' || NOT_IN_XML.test(key)) {
      return at(path, `cannot have the key ${JSON.stringify(key)}. Nest it as in ${EXAMPLE}`)
    }
    const problem =
      next === 'value' ? setValue(tree, key, value, path) : mergeBranch(tree, key, value, next, path)
    if (problem) return problem
  }
  return undefined
}

function mergeBranch(
  tree: FlexTree,
  key: string,
  given: unknown,
  level: Level,
  path: readonly string[],
): string | undefined {
  const known = tree.get(key)
  const action = level === 'item' && isPlainObject(given) ? given._ACTION : undefined
  // As in TYPO3's forms, the items that have an action take the order in which they are given.
  if (action !== undefined) tree.delete(key)
  if (action === 'DELETE') return undefined
  const branch = known instanceof Map ? known : new Map()
  tree.set(key, branch)
  return merge(branch, given, level, [...path, key])
}

function setValue(tree: FlexTree, key: string, given: unknown, path: readonly string[]): string | undefined {
  const texts: string[] = []
  for (const item of Array.isArray(given) ? given : [given]) {
    const text = checkText(typeof item === 'boolean' ? Number(item) : (item ?? ''), {})
    if ('problem' in text) return at([...path, key], text.problem)
    texts.push(text.value)
  }
  tree.set(key, texts.join(','))
  return undefined
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]'
}

function at(path: readonly string[], problem: string): string {
  return path.length === 0 ? problem : `at ${path.join(' > ')} ${problem}`
}
