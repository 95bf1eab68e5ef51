import { escapeHtml } from '../../../base/html/index.ts'
import type { EscapeFunction, ViewHelper } from '../contract/view-helper.ts'
import type { ParsedTemplate } from '../parser/parse-template.ts'
import type { CallNode, NamedNodes, SyntaxNode } from '../parser/syntax-tree.ts'
import type { Namespaces } from '../templates/namespaces.ts'
import { rejectUnknownArguments, requireArguments } from './check-arguments.ts'
import type { Declarations } from './declarations.ts'
import type { ComponentNode, HelperNode, Node } from './nodes.ts'
import { toCondition } from './to-condition.ts'

/** Escaping is lexical: it depends only on what stands around a node in its own template. */
interface Surroundings {
  readonly escape: EscapeFunction | undefined
  readonly parent: 'helper' | 'component' | undefined
  readonly depth: number
}

/** Looks up every call of a parsed template, checks its arguments, and decides what is escaped. */
export class Binder {
  readonly declarations: Declarations = { layout: undefined, sections: new Map(), arguments: new Map() }
  /** The children of each ViewHelper and component, by its offset. */
  readonly childrenAt = new Map<number, readonly Node[]>()
  readonly #parsed: ParsedTemplate
  readonly #namespaces: Namespaces

  constructor(parsed: ParsedTemplate, namespaces: Namespaces) {
    this.#parsed = parsed
    this.#namespaces = namespaces
  }

  /** With `codeEscape`, the whole template is part of a script or stylesheet. */
  bind(codeEscape?: EscapeFunction): Node[] {
    const { nodes, isEscaped } = this.#parsed
    const outermost = codeEscape ?? (isEscaped ? escapeHtml : undefined)
    return this.#all(nodes, { escape: outermost, parent: undefined, depth: 0 })
  }

  #all(nodes: readonly SyntaxNode[], around: Surroundings): Node[] {
    return nodes.map((node) => this.#one(node, around))
  }

  #one(node: SyntaxNode, around: Surroundings): Node {
    if (node.type === 'literal') return node
    if (node.type === 'call') return this.#call(node, around)
    if (node.type === 'array') return { ...node, items: this.#unescaped(node.items, around) }
    // An expression holds only variables and literals, so there is nothing in it to look up.
    return escaped(node as Node, around.escape)
  }

  #unescaped(pairs: readonly NamedNodes<SyntaxNode>[], { depth }: Surroundings): NamedNodes<Node>[] {
    const inside = { escape: undefined, parent: 'helper', depth: depth + 1 } as const
    return pairs.map((pair) => ({ ...pair, value: this.#all(pair.value, inside) }))
  }

  #call(call: CallNode, around: Surroundings): Node {
    const { source, declared } = this.#parsed
    source.checkNesting(around.depth, call.offset)
    const found = source.at(call.offset, () => this.#namespaces.find(call, declared.get(call.prefix)))
    if ('file' in found) return this.#component(call, found, around)

    const { name, helper } = found
    this.#checkArguments({ ...call, name }, helper)
    const inside = {
      escape: escapeInside(helper, around.escape),
      parent: 'helper',
      depth: around.depth + 1,
    } as const
    const node: HelperNode = {
      type: 'helper',
      name,
      helper,
      arguments: new Map(call.arguments.map((given) => [given.name, this.#argument(given, helper, around)])),
      children: this.#all(call.children, inside),
      offset: call.offset,
      codeEscape: codeEscapeOf(around),
    }
    this.childrenAt.set(node.offset, node.children)
    source.at(call.offset, () => helper.declare?.(node, this.declarations, around.parent))
    return escaped(node, escapeOutside(helper, around.escape))
  }

  #component(call: CallNode, found: { name: string; file: string }, around: Surroundings): ComponentNode {
    const node: ComponentNode = {
      ...found,
      type: 'component',
      arguments: this.#unescaped(call.arguments, around),
      children: this.#all(call.children, { ...around, parent: 'component', depth: around.depth + 1 }),
      offset: call.offset,
      codeEscape: codeEscapeOf(around),
    }
    this.childrenAt.set(node.offset, node.children)
    return node
  }

  #checkArguments(call: CallNode, helper: ViewHelper): void {
    const known = Object.keys(helper.arguments)
    if (!helper.additionalArguments) rejectUnknownArguments(call, known, this.#parsed.source)
    // Fluid does not check an inline call with empty parentheses.
    if (call.isInline && call.arguments.length === 0) return
    const isFilled = (name: string): boolean => name === helper.contentArgument && call.children.length > 0
    const required = known.filter((name) => helper.arguments[name]?.required && !isFilled(name))
    requireArguments(call, required, this.#parsed.source)
  }

  #argument(
    { name, value, offset }: NamedNodes<SyntaxNode>,
    helper: ViewHelper,
    around: Surroundings,
  ): Node[] {
    const definition = Object.hasOwn(helper.arguments, name) ? helper.arguments[name] : undefined
    const isContent = name === helper.contentArgument && definition?.escape === undefined
    const ownEscape = definition?.escape ? around.escape : undefined
    const nodes = this.#all(value, {
      escape: isContent ? escapeInside(helper, around.escape) : ownEscape,
      parent: 'helper',
      depth: around.depth + 1,
    })
    return definition?.type === 'boolean' ? [toCondition(nodes, this.#parsed.source, offset)] : nodes
  }
}

function codeEscapeOf(around: Surroundings): EscapeFunction | undefined {
  return around.escape === escapeHtml ? undefined : around.escape
}

function escaped(operand: Node, by: EscapeFunction | undefined): Node {
  return by === undefined ? operand : { type: 'escape', escape: by, operand }
}

function escapeInside(
  { escapeChildren }: ViewHelper,
  outer: EscapeFunction | undefined,
): EscapeFunction | undefined {
  if (typeof escapeChildren === 'function') return escapeChildren
  return escapeChildren ? outer : undefined
}

function escapeOutside(helper: ViewHelper, outer: EscapeFunction | undefined): EscapeFunction | undefined {
  const { escapeOutput, escapeChildren, safeInCode } = helper
  if (outer === escapeHtml) {
    if (typeof escapeOutput === 'function') return escapeOutput
    return escapeOutput ? outer : undefined
  }
  // A ViewHelper that takes raw values and vouches for its result has made it safe for HTML only, not for code.
  return !safeInCode && (escapeOutput || !escapeChildren) ? outer : undefined
}
