import { toText } from '../../php/index.ts'
import type { EscapeFunction, ViewHelper } from '../contract/view-helper.ts'
import type {
  ArrayNode,
  LiteralNode,
  NamedNodes,
  OperationNode,
  TernaryNode,
  TruthNode,
  VariableNode,
} from '../parser/syntax-tree.ts'

/** A call of a ViewHelper that exists, with arguments that it accepts. */
export interface HelperNode {
  readonly type: 'helper'
  /** Such as `f:format.raw`, however the template spells it. */
  readonly name: string
  readonly helper: ViewHelper
  readonly arguments: ReadonlyMap<string, readonly Node[]>
  readonly children: readonly Node[]
  readonly offset: number
  /** How variables are escaped here, if the call stands in code rather than in HTML. */
  readonly codeEscape: EscapeFunction | undefined
}

export interface ComponentNode {
  readonly type: 'component'
  readonly name: string
  readonly file: string
  readonly arguments: readonly NamedNodes<Node>[]
  readonly children: readonly Node[]
  readonly offset: number
  readonly codeEscape: EscapeFunction | undefined
}

export interface EscapeNode {
  readonly type: 'escape'
  readonly escape: EscapeFunction
  readonly operand: Node
}

/** A node whose names are looked up and whose escaping is decided, so that any subtree can be compiled alone. */
export type Node =
  | LiteralNode
  | VariableNode
  | ArrayNode<Node>
  | OperationNode<Node>
  | TruthNode<Node>
  | TernaryNode<Node>
  | HelperNode
  | ComponentNode
  | EscapeNode

/** The text of an argument that has nothing to evaluate. */
export function literalText(nodes: readonly Node[] | undefined): string | undefined {
  const [first, second] = nodes ?? []
  return first?.type === 'literal' && second === undefined ? toText(first.value) : undefined
}

/** The direct children that are calls of this ViewHelper. */
export function childrenNamed({ children }: HelperNode | ComponentNode, name: string): HelperNode[] {
  return children.filter((child): child is HelperNode => child.type === 'helper' && child.name === name)
}
