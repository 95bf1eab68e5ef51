/** Text or a number as written, or one of `{true}`, `{false}` and `{null}`. */
export interface LiteralNode {
  readonly type: 'literal'
  readonly value: string | number | boolean | null
  /** @internal Only with the option `findsSwallowed`. */
  readonly swallowed?: readonly Swallowed[]
}

/** @internal A variable or an inline call that stays text, because a pair of braces around it hides it. */
export interface Swallowed {
  /** With its own braces. */
  readonly written: string
  /** The first name of a variable's path. A call has none. */
  readonly name: string | undefined
  /** Whether it looks like Fluid even to somebody who does not know the template's variables. */
  readonly isLikely: boolean
  readonly offset: number
}

/** `{user.name}`. In `{prices.{pick}}` the path is pieced together from text and variables. */
export interface VariableNode {
  readonly type: 'variable'
  readonly path: string | readonly (string | VariableNode)[]
  /** In math, ternaries and casts, a variable that is missing or null stands for its own name. */
  readonly orName?: boolean
  readonly offset: number
}

/** `{a: 1, b: name}` in an argument. */
export interface ArrayNode<Child> {
  readonly type: 'array'
  readonly items: readonly NamedNodes<Child>[]
  readonly offset: number
}

/** Operators between operands, applied from left to right: math, comparisons, `&&`, `||` and `as`. */
export interface OperationNode<Child> {
  readonly type: 'operation'
  readonly operands: readonly Child[]
  readonly operators: readonly string[]
  readonly offset: number
}

/** `!operand`, or the verdict on a whole condition. */
export interface TruthNode<Child> {
  readonly type: 'not' | 'verdict'
  readonly operand: Child
}

/** `{test ? yes : no}`. */
export interface TernaryNode<Child> {
  readonly type: 'ternary'
  readonly test: Child
  readonly yes: Child
  readonly no: Child
  readonly offset: number
}

/** An argument, or an item of an array. */
export interface NamedNodes<Child> {
  readonly name: string
  readonly value: readonly Child[]
  readonly offset: number
}

/** A ViewHelper or component, as a tag or inline. A value piped into it is its only child. */
export interface CallNode {
  readonly type: 'call'
  readonly prefix: string
  readonly name: string
  readonly isInline: boolean
  readonly arguments: readonly NamedNodes<SyntaxNode>[]
  readonly children: readonly SyntaxNode[]
  readonly offset: number
}

/** A node of a parsed template. Offsets count UTF-16 units from the start of the template's text. */
export type SyntaxNode =
  | LiteralNode
  | VariableNode
  | ArrayNode<SyntaxNode>
  | OperationNode<SyntaxNode>
  | TruthNode<SyntaxNode>
  | TernaryNode<SyntaxNode>
  | CallNode

export function literal(value: LiteralNode['value']): LiteralNode {
  return { type: 'literal', value }
}

/** Adds a node to a list, in which neighbouring text is one node. */
export function append(nodes: SyntaxNode[], node: SyntaxNode): void {
  if (node.type === 'literal' && typeof node.value === 'string') {
    if (node.value === '') return
    const last = nodes.at(-1)
    if (last?.type === 'literal' && typeof last.value === 'string') {
      const swallowed = last.swallowed ? [...last.swallowed, ...(node.swallowed ?? [])] : node.swallowed
      nodes[nodes.length - 1] = { ...literal(last.value + node.value), ...(swallowed && { swallowed }) }
      return
    }
  }
  nodes.push(node)
}
