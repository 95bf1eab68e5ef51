import { joinPath } from '../syntax/key-path.ts'
import { branchOf, keysOf, type TypoScriptTree, valueOf } from '../tree.ts'

/** Constants by their whole path, such as `site.logo.width`. */
export type FlatConstants = ReadonlyMap<string, string>

const CONSTANT = /\{\$([^{}]+)\}/g

export function flattenConstants(tree: TypoScriptTree): FlatConstants {
  return new Map(leavesOf(tree, []))
}

/** Fills in `{$name}` and `{$name ?? $other}`. An unknown constant stays as it is written. */
export function substituteConstants(text: string, constants: FlatConstants): string {
  if (!text.includes('{$')) return text
  return text.replace(CONSTANT, (written, names: string) => {
    const values = names.split(' ?? $').map((name) => constants.get(name))
    return values.find((value) => value !== undefined) ?? written
  })
}

function* leavesOf(tree: TypoScriptTree, path: readonly string[]): Generator<[string, string]> {
  for (const key of keysOf(tree)) {
    const value = valueOf(tree, key)
    const children = branchOf(tree, key)
    if (value !== undefined) yield [joinPath([...path, key]), value]
    if (children) yield* leavesOf(children, [...path, key])
  }
}
