// A stylesheet as rules and declarations. Selectors, conditions and values stay text, so no syntax is too new for it.
// `start` is the index in the source.

export interface Declaration {
  readonly type: 'declaration'
  readonly start: number
  readonly name: string
  readonly value: string
  readonly isImportant: boolean
}

/** A style rule, or a step of `@keyframes`. */
export interface Rule {
  readonly type: 'rule' | 'keyframe'
  readonly start: number
  readonly selector: string
  readonly children: readonly CssNode[]
}

export interface AtRule {
  readonly type: 'at-rule'
  readonly start: number
  /** In lower case, without the `@`. */
  readonly name: string
  readonly prelude: string
  /** Undefined for a rule that ends in a semicolon. */
  readonly children: readonly CssNode[] | undefined
}

/** A licence comment, or the content of a block that is passed on as written. */
export interface Verbatim {
  readonly type: 'verbatim'
  readonly start: number
  readonly text: string
}

export type CssNode = Declaration | Rule | AtRule | Verbatim

export interface Flaw {
  readonly message: string
  readonly start: number
  /** False where the text may be meant, or may be newer than this code. */
  readonly isSyntaxError: boolean
}

/** At-rules that hold whatever could stand in their place. */
export const GROUP_RULES = new Set(['media', 'supports', 'container', 'layer', 'starting-style'])

export const AT_RULES = new Set(
  `charset color-profile container counter-style document font-face font-feature-values font-palette-values function
  import keyframes layer media namespace page position-try property scope starting-style supports view-transition
  viewport`.split(/\s+/),
)

/** Scripts and style queries see the values of these as text, and they may hold any tokens. */
export const FREE_FORM_PROPERTY = /^--|\\|^(?:initial-value|result)$/i
