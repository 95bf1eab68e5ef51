import type { Position } from '../tree.ts'

/** What a line does to the key at its path. */
export type Operation =
  | { readonly type: 'assign'; readonly value: string }
  | { readonly type: 'reference'; readonly target: string }
  | { readonly type: 'copy'; readonly source: readonly string[] }
  | { readonly type: 'modify'; readonly name: string; readonly argument: string }
  | { readonly type: 'unset' }
  | { readonly type: 'open' }

/** One change to the tree. Paths are absolute: blocks are already worked in. */
export type Change = Operation & { readonly path: readonly string[]; readonly position: Position }

export interface Import {
  readonly type: 'import'
  readonly target: string
  /** Which files count, if not those of an `@import`. */
  readonly reach?: { readonly endings: readonly string[]; readonly readsSubfolders: boolean }
  readonly position: Position
}

export interface Condition<Item> {
  readonly type: 'condition'
  readonly expression: string
  readonly whenTrue: Item[]
  readonly whenFalse: Item[]
  readonly position: Position
}

/** A part of one parsed file. */
export type Statement = Change | Import | Condition<Statement>
