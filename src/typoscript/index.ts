export { type PlainTypoScript, toPlainObject, treeFrom } from './plain-objects.ts'
export {
  branchOf,
  childrenOf,
  createTree,
  EMPTY_TREE,
  keysOf,
  mergeTrees,
  numericKeysOf,
  type Position,
  positionOf,
  type TreeEntry,
  type TypoScriptTree,
  valueOf,
  withoutKeys,
} from './tree.ts'
