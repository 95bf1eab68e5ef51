import { branchOf, createTree, keysOf, type TreeEntry, type TypoScriptTree, valueOf } from './tree.ts'

/** Where a plain object keeps the value of a key that also has children, as in TYPO3. */
const NODE_VALUE = '_typoScriptNodeValue'

/** A tree without dots in its keys, as templates read it. */
export interface PlainTypoScript {
  [key: string]: string | PlainTypoScript
}

/**
 * A tree from nested objects. Keys may be written with TYPO3's dot or without it.
 *
 * @example
 * treeFrom({ 10: 'TEXT', '10.': { value: 'Hello' } })
 * treeFrom({ 10: { _typoScriptNodeValue: 'TEXT', value: 'Hello' } })
 */
export function treeFrom(plain: object): TypoScriptTree {
  const entries = new Map<string, TreeEntry>()
  for (const [name, item] of Object.entries(plain) as [string, unknown][]) {
    if (name === NODE_VALUE || item === undefined || item === null) continue
    if (typeof item === 'object') {
      const key = name.replace(/\.$/, '')
      const value = NODE_VALUE in item ? textOf(item[NODE_VALUE]) : entries.get(key)?.value
      entries.set(key, { value, children: treeFrom(item) })
    } else {
      entries.set(name, { ...entries.get(name), value: textOf(item) })
    }
  }
  return createTree(entries)
}

/** Nested objects without dots. The value of a key that also has children is their `_typoScriptNodeValue`. */
export function toPlainObject(tree: TypoScriptTree): PlainTypoScript {
  return Object.fromEntries(keysOf(tree).map((key) => [key, plainEntry(tree, key)]))
}

function plainEntry(tree: TypoScriptTree, key: string): string | PlainTypoScript {
  const value = valueOf(tree, key)
  const children = branchOf(tree, key)
  if (children === undefined) return value ?? ''
  return value === undefined ? toPlainObject(children) : { ...toPlainObject(children), [NODE_VALUE]: value }
}

function textOf(value: unknown): string {
  return String(typeof value === 'boolean' ? Number(value) : value)
}
