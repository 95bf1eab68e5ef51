import type { Position } from './tree.ts'

/** Something in TypoScript that was skipped or could not work. */
export interface Problem extends Position {
  readonly message: string
}

export type Report = (message: string, position: Position) => void

export function describePosition({ file, line }: Position): string {
  return `${file}:${line}`
}
