// For each property that is added to `{ ...row }`, the V8 of Node 20 makes a new hidden class every time. That takes fifty
// times as long as the copy, and fills the old heap. With an empty spread in front, which changes nothing, it reuses them.
import { parseAst } from 'rolldown/parseAst'

/** A Rolldown plugin. It edits the finished chunks, since Rolldown would drop an empty spread. */
export const fastSpreads = {
  name: 'fast-spreads',
  generateBundle(_options, bundle) {
    for (const chunk of Object.values(bundle)) {
      if (chunk.type === 'chunk') chunk.code = withFastSpreads(chunk.code)
    }
  },
}

function withFastSpreads(code) {
  const cuts = [0]
  const visit = (node) => {
    const first = node.type === 'ObjectExpression' ? node.properties[0] : undefined
    if (first?.type === 'SpreadElement') cuts.push(first.start)
    for (const child of Object.values(node)) if (typeof child === 'object' && child !== null) visit(child)
  }
  if (/\{\s*\.\.\./.test(code)) visit(parseAst(code))
  cuts.sort((a, b) => a - b)
  return cuts.map((start, index) => code.slice(start, cuts[index + 1])).join('...{}, ')
}
