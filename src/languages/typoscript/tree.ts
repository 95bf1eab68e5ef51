/** Parsed TypoScript in TYPO3's shape: `tree.a` is the value of `a`, and `tree['a.']` holds its children. */
export interface TypoScriptTree {
  readonly [key: string]: string | TypoScriptTree | undefined
}

/** Where something is written. Lines count from 1. */
export interface Position {
  readonly file: string
  readonly line: number
}

/** All that a tree knows of one key. */
export interface TreeEntry {
  readonly value?: string | undefined
  readonly children?: TypoScriptTree | undefined
  readonly position?: Position | undefined
}

/** What an object cannot hold: JavaScript sorts numeric keys, and has no place for positions. */
interface Layout {
  readonly keys: readonly string[]
  readonly positions: ReadonlyMap<string, Position | undefined>
  readonly position: Position | undefined
  numericKeys?: readonly string[]
}

const layouts = new WeakMap<TypoScriptTree, Layout>()
const INTEGER = /^(0|-?[1-9]\d*)$/

/** A frozen tree that remembers the order and the positions of its keys. */
export function createTree(
  entries: Iterable<readonly [string, TreeEntry]>,
  position?: Position,
): TypoScriptTree {
  // Without a prototype, `constructor` and `__proto__` are keys like any other.
  const tree: Record<string, string | TypoScriptTree> = Object.create(null)
  const positions = new Map<string, Position | undefined>()
  for (const [key, entry] of entries) {
    if (entry.value === undefined && entry.children === undefined) continue
    if (entry.value !== undefined) tree[key] = entry.value
    if (entry.children !== undefined) tree[`${key}.`] = entry.children
    positions.set(key, entry.position)
  }
  layouts.set(tree, { keys: [...positions.keys()], positions, position })
  return Object.freeze(tree)
}

/** The tree without keys. */
export const EMPTY_TREE: TypoScriptTree = createTree([])

/** The value of a key: `valueOf(conf, 'wrap')`. */
export function valueOf(tree: TypoScriptTree | undefined, key: string): string | undefined {
  const value = tree?.[key]
  return typeof value === 'string' ? value : undefined
}

/** The children of a key, or an empty tree: `childrenOf(conf, 'wrap')` is TYPO3's `$conf['wrap.']`. */
export function childrenOf(tree: TypoScriptTree | undefined, key: string): TypoScriptTree {
  return branchOf(tree, key) ?? EMPTY_TREE
}

/** The children of a key, or `undefined` when it has no branch. */
export function branchOf(tree: TypoScriptTree | undefined, key: string): TypoScriptTree | undefined {
  const children = tree?.[`${key}.`]
  return typeof children === 'object' ? children : undefined
}

/** Every key once, without its dot, in the order of definition. */
export function keysOf(tree: TypoScriptTree | undefined): string[] {
  if (tree === undefined) return []
  const keys = layouts.get(tree)?.keys
  if (keys) return [...keys]
  const defined = Object.keys(tree).filter((key) => tree[key] !== undefined)
  return [...new Set(defined.map((key) => (typeof tree[key] === 'object' ? key.replace(/\.$/, '') : key)))]
}

/** The keys that are whole numbers, smallest first: the order in which a COA renders. */
export function numericKeysOf(tree: TypoScriptTree | undefined): string[] {
  const layout = tree && layouts.get(tree)
  if (layout?.numericKeys) return [...layout.numericKeys]
  const keys = keysOf(tree)
    .filter((key) => INTEGER.test(key))
    .sort((a, b) => Number(a) - Number(b))
  if (layout) layout.numericKeys = [...keys]
  return keys
}

/** Where a key was last set. Without a key, or for one that the tree lacks, where the tree itself was. */
export function positionOf(tree: TypoScriptTree | undefined, key?: string): Position | undefined {
  const layout = tree && layouts.get(tree)
  return (key === undefined ? undefined : layout?.positions.get(key)) ?? layout?.position
}

/** A new tree with the keys of both. Values of `over` win, and branches are merged in the same way. */
export function mergeTrees(base: TypoScriptTree, over: TypoScriptTree): TypoScriptTree {
  const overKeys = new Set(keysOf(over))
  if (overKeys.size === 0) return base
  const entries = new Map<string, TreeEntry>()
  for (const key of [...keysOf(base), ...overKeys]) {
    const below = branchOf(base, key)
    const above = branchOf(over, key)
    entries.set(key, {
      value: valueOf(over, key) ?? valueOf(base, key),
      children: below && above ? mergeTrees(below, above) : (above ?? below),
      position: positionOf(overKeys.has(key) ? over : base, key),
    })
  }
  return createTree(entries, positionOf(over) ?? positionOf(base))
}

/** A new tree without some keys and their children. Unlike object spread, it keeps order and positions. */
export function withoutKeys(tree: TypoScriptTree, ...keys: string[]): TypoScriptTree {
  const entries = new Map<string, TreeEntry>()
  for (const key of keysOf(tree)) {
    if (keys.includes(key)) continue
    entries.set(key, {
      value: valueOf(tree, key),
      children: branchOf(tree, key),
      position: positionOf(tree, key),
    })
  }
  return createTree(entries, positionOf(tree))
}
