export type { FlatConstants } from './building/constants.ts'
export { checkTypoScript } from './check-typoscript.ts'
export type { ConditionContext, ConditionFunction } from './conditions/context.ts'
export { parseExpression } from './conditions/parse-expression.ts'
export { listSettings, type Setting } from './list-settings.ts'
export { type LoadedTsConfig, loadTsConfig } from './load-tsconfig.ts'
export {
  type LoadedTypoScript,
  loadTypoScript,
  SOURCES_RULE,
  type TypoScriptOptions,
  type TypoScriptSources,
} from './load-typoscript.ts'
export type { TypoScriptSource } from './loading/program-reader.ts'
export { SourceFiles } from './loading/source-files.ts'
export type { ResolvedTypoScript } from './loading/variants.ts'
export { type PlainTypoScript, toPlainObject, treeFrom } from './plain-objects.ts'
export { type Problem, whereIs } from './problem.ts'
export { surveyTypoScript } from './survey-typoscript.ts'
export { splitPath } from './syntax/key-path.ts'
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
  preparedOnce,
  type TreeEntry,
  type TypoScriptTree,
  valueOf,
  withoutKeys,
} from './tree.ts'
export { branchesOf, endOfPath } from './walk-tree.ts'
