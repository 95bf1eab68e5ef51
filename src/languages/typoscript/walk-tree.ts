import { splitPath } from './syntax/key-path.ts'
import { childrenOf, keysOf, type TypoScriptTree } from './tree.ts'

/** Where a path such as `lib.menu` ends: its last key, and the branch that has that key if anything does. */
export function endOfPath(tree: TypoScriptTree, path: string): { parent: TypoScriptTree; key: string } {
  const keys = splitPath(path)
  const key = keys.pop() ?? ''
  return { parent: keys.reduce(childrenOf, tree), key }
}

/** The children of each key, in order. */
export function branchesOf(tree: TypoScriptTree): TypoScriptTree[] {
  return keysOf(tree).map((key) => childrenOf(tree, key))
}
