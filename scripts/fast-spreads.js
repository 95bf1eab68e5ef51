// For `{ ...row, more }`, the V8 of Node 20 makes new hidden classes on each call. That takes fifty times as long as the
// copy, and fills the old heap. With an empty spread in front, which changes nothing, it reuses them.
import { parse } from 'acorn'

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
    const [first, second] = node.type === 'ObjectExpression' ? node.properties : []
    if (first?.type === 'SpreadElement' && second !== undefined) cuts.push(first.start)
    for (const child of Object.values(node)) if (typeof child === 'object' && child !== null) visit(child)
  }
  if (/\{\s*\.\.\./.test(code)) visit(parse(code, { ecmaVersion: 'latest', sourceType: 'module' }))
  cuts.sort((a, b) => a - b)
  return cuts.map((start, index) => code.slice(start, cuts[index + 1])).join('...{}, ')
}
