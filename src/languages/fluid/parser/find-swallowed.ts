import { parseTemplate } from './parse-template.ts'
import { describeSwallowed } from './swallowed.ts'
import type { Swallowed, SyntaxNode } from './syntax-tree.ts'

/** @internal The variables that braces hide in a template, as far as that can be told without rendering it. */
export function findSwallowed(text: string): { line: number; message: string }[] {
  const { nodes, source } = parseTemplate(text, { findsSwallowed: true })
  return nodes
    .flatMap(swallowedIn)
    .filter(({ isLikely }) => isLikely)
    .map((found) => ({ line: source.positionOf(found.offset).line, message: describeSwallowed(found) }))
}

function swallowedIn(node: SyntaxNode): readonly Swallowed[] {
  if (node.type === 'call') return node.children.flatMap(swallowedIn)
  return (node.type === 'literal' && node.swallowed) || []
}
