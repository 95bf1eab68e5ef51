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
  /** No branch below it is a plain object, which could change. */
  readonly isFixed: boolean
  /** The results of {@link preparedOnce}, by function. */
  prepared: Map<unknown, unknown> | undefined
}

// Not a WeakMap: its entries outlive minor collections, so the trees of each request would pile up in the old heap.
const LAYOUT = Symbol('layout')
const INTEGER = /^(0|-?[1-9]\d*)$/
const MAX_DOTTED_KEYS = 10_000
const MAX_DOTTED_LENGTH = 100

/** V8 looks a property up several times as fast by a string that it has seen before. */
const dottedKeys = new Map<string, string>()

function dotted(key: string): string {
  let name = dottedKeys.get(key)
  if (name === undefined) {
    name = `${key}.`
    if (dottedKeys.size === MAX_DOTTED_KEYS) dottedKeys.clear()
    if (name.length <= MAX_DOTTED_LENGTH) dottedKeys.set(key, name)
  }
  return name
}

function layoutOf(tree: TypoScriptTree | undefined): Layout | undefined {
  return (tree as { readonly [LAYOUT]?: Layout } | undefined)?.[LAYOUT]
}

/** A frozen tree that remembers the order and the positions of its keys. */
export function createTree(
  entries: Iterable<readonly [string, TreeEntry]>,
  position?: Position,
): TypoScriptTree {
  // Without a prototype, `constructor` and `__proto__` are keys like any other.
  const tree: Record<string, string | TypoScriptTree> = Object.create(null)
  const positions = new Map<string, Position | undefined>()
  let isFixed = true
  for (const [key, entry] of entries) {
    if (entry.value === undefined && entry.children === undefined) continue
    if (entry.value !== undefined) tree[key] = entry.value
    if (entry.children !== undefined) {
      tree[dotted(key)] = entry.children
      isFixed &&= layoutOf(entry.children)?.isFixed === true
    }
    positions.set(key, entry.position)
  }
  const layout: Layout = { keys: [...positions.keys()], positions, position, isFixed, prepared: undefined }
  return Object.freeze(Object.defineProperty(tree, LAYOUT, { value: layout }))
}

/**
 * A function that works its result out once for each parsed tree, and keeps it as long as the tree lives. For a plain
 * object, which may change, it does so on each call. All requests share the result, so it must not be changed.
 *
 * @example
 * const tagsOf = preparedOnce((conf) => commaList(valueOf(conf, 'allowTags')))
 */
export function preparedOnce<Result>(
  prepare: (tree: TypoScriptTree) => Result,
): (tree: TypoScriptTree) => Result {
  return (tree) => {
    const layout = layoutOf(tree)
    if (!layout?.isFixed) return prepare(tree)
    layout.prepared ??= new Map()
    let result = layout.prepared.get(prepare) as Result | undefined
    if (result === undefined) {
      result = prepare(tree)
      layout.prepared.set(prepare, result)
    }
    return result
  }
}

/** The tree without keys. */
export const EMPTY_TREE: TypoScriptTree = createTree([])

/** The value of a key: `valueOf(conf, 'wrap')`. */
export function valueOf(tree: TypoScriptTree | undefined, key: string): string | undefined {
  const value = tree === EMPTY_TREE ? undefined : tree?.[key]
  return typeof value === 'string' ? value : undefined
}

/** The children of a key, or an empty tree: `childrenOf(conf, 'wrap')` is TYPO3's `$conf['wrap.']`. */
export function childrenOf(tree: TypoScriptTree | undefined, key: string): TypoScriptTree {
  return branchOf(tree, key) ?? EMPTY_TREE
}

/** The children of a key, or `undefined` when it has no branch. */
export function branchOf(tree: TypoScriptTree | undefined, key: string): TypoScriptTree | undefined {
  if (tree === undefined || tree === EMPTY_TREE) return undefined
  const children = tree[dotted(key)]
  return typeof children === 'object' ? children : undefined
}

/** Every key once, without its dot, in the order of definition. */
export function keysOf(tree: TypoScriptTree | undefined): string[] {
  if (tree === undefined) return []
  const keys = layoutOf(tree)?.keys
  if (keys) return keys.slice()
  const found: string[] = []
  for (const name of Object.keys(tree)) {
    const isBranch = typeof tree[name] === 'object' && name.endsWith('.')
    if (tree[name] !== undefined) found.push(isBranch ? name.slice(0, -1) : name)
  }
  return found.length > 1 ? [...new Set(found)] : found
}

const sortedNumericKeys = preparedOnce((tree) =>
  keysOf(tree)
    .filter((key) => INTEGER.test(key))
    .sort((a, b) => Number(a) - Number(b)),
)

/** The keys that are whole numbers, smallest first: the order in which a COA renders. */
export function numericKeysOf(tree: TypoScriptTree | undefined): string[] {
  return tree === undefined ? [] : sortedNumericKeys(tree).slice()
}

/** Where a key was last set. Without a key, or for one that the tree lacks, where the tree itself was. */
export function positionOf(tree: TypoScriptTree | undefined, key?: string): Position | undefined {
  const layout = layoutOf(tree)
  return (key === undefined ? undefined : layout?.positions.get(key)) ?? layout?.position
}

/** A tree is nearly always laid over the same one, such as the target of its reference. */
const lastMergeOf = preparedOnce((): { base?: TypoScriptTree; merged?: TypoScriptTree } => ({}))

/** A tree with the keys of both. Values of `over` win, and branches are merged in the same way. */
export function mergeTrees(base: TypoScriptTree, over: TypoScriptTree): TypoScriptTree {
  if (over === EMPTY_TREE) return base
  if (!layoutOf(base)?.isFixed) return merge(base, over)
  const last = lastMergeOf(over)
  if (last.merged === undefined || last.base !== base) {
    last.merged = merge(base, over)
    last.base = base
  }
  return last.merged
}

function merge(base: TypoScriptTree, over: TypoScriptTree): TypoScriptTree {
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

const cutsOf = preparedOnce(() => new Map<string, TypoScriptTree>())

/** A tree without some keys and their children. Unlike object spread, it keeps order and positions. */
export function withoutKeys(tree: TypoScriptTree, ...keys: string[]): TypoScriptTree {
  const cuts = cutsOf(tree)
  const name = keys.filter((key) => key in tree || dotted(key) in tree).join('\n')
  if (!cuts.has(name)) cuts.set(name, cut(tree, keys))
  return cuts.get(name) as TypoScriptTree
}

function cut(tree: TypoScriptTree, keys: readonly string[]): TypoScriptTree {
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
