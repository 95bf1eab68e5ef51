import type { HelperNode, Node } from './nodes.ts'

/** What `f:argument` declares. */
export interface TemplateArgument {
  readonly type: string
  readonly isRequired: boolean
  readonly default: readonly Node[] | undefined
  readonly offset: number
}

/** What tags say about their template as a whole, even from a branch that never runs. */
export interface Declarations {
  layout: HelperNode | undefined
  readonly sections: Map<string, readonly Node[]>
  readonly arguments: Map<string, TemplateArgument>
}

/** `parent` is the kind of call that the tag is a direct child of. */
export type DeclareHook = (
  node: HelperNode,
  declarations: Declarations,
  parent: 'helper' | 'component' | undefined,
) => void
