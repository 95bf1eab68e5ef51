import { type Position, positionOf, type TypoScriptTree } from './tree.ts'

/** Something in TypoScript that was skipped or could not work. */
export interface Problem extends Position {
  readonly message: string
}

export type Report = (message: string, position: Position) => void

export function describePosition({ file, line }: Position): string {
  return `${file}:${line}`
}

/** ` (file:line)` of a tree or one of its keys, to end a message with. It is empty when that is unknown. */
export function whereIs(tree: TypoScriptTree | undefined, key?: string): string {
  const position = positionOf(tree, key)
  return position ? ` (${describePosition(position)})` : ''
}
