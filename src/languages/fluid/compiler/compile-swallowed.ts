import { describeSwallowed } from '../parser/swallowed.ts'
import type { LiteralNode, Swallowed } from '../parser/syntax-tree.ts'
import type { TemplateSource } from '../parser/template-source.ts'
import type { Rendering } from '../runtime/frame.ts'
import type { CodeGenerator } from './code-generator.ts'

/** Warns when the text is printed, because only then is it known whether `{name}` is a variable or the code's own. */
export function compileSwallowed(node: LiteralNode, code: CodeGenerator, source: TemplateSource): void {
  for (const swallowed of node.swallowed ?? []) {
    const call = code.call(warn, 'r', code.constant(swallowed), code.constant(source))
    code.line(
      swallowed.name === undefined ? call : `if (${code.variable(swallowed.name)} !== undefined) ${call}`,
    )
  }
}

function warn(rendering: Rendering, swallowed: Swallowed, source: TemplateSource): void {
  const page = rendering.findPage()
  if (page?.environment.warnings === undefined) return
  const file = source.file === undefined ? 'template string' : page.sourceOf(source.file)
  page.warn(describeSwallowed(swallowed, ` (${file}:${source.positionOf(swallowed.offset).line})`))
}
