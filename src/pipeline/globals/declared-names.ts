import type { AnyNode, Pattern, VariableDeclaration } from 'acorn'

export function lexicalNamesOf(statement: AnyNode): string[] {
  if (statement.type === 'ClassDeclaration') return statement.id ? [statement.id.name] : []
  return statement.type === 'VariableDeclaration' && statement.kind !== 'var' ? namesOf(statement) : []
}

/** The declarations that reach out of their blocks: each `var`, and each function in a block. */
export function hoistedIn(node: AnyNode): AnyNode[] {
  if (node.type === 'FunctionDeclaration') return [node]
  if (node.type === 'VariableDeclaration') return node.kind === 'var' ? [node] : []
  if (!/(?:Statement|SwitchCase|CatchClause)$/.test(node.type)) return []
  return childrenOf(node).flatMap(hoistedIn)
}

export function childrenOf(node: AnyNode): AnyNode[] {
  return Object.values(node)
    .flat()
    .filter((child) => typeof child?.type === 'string')
}

export function namesOf({ declarations }: VariableDeclaration): string[] {
  return declarations.flatMap(({ id }) => namesIn(id))
}

export function namesIn(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name]
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn)
    case 'ObjectPattern':
      return pattern.properties.flatMap((field) => namesIn(field.type === 'Property' ? field.value : field))
    case 'AssignmentPattern':
      return namesIn(pattern.left)
    case 'RestElement':
      return namesIn(pattern.argument)
    default:
      return []
  }
}
