import { isUrl, splitUrl } from '../../pipeline/index.ts'
import type { Use } from '../use.ts'
import { type Expression, splitAtCommas } from './token.ts'
import { literalsOf, outcomesOf } from './values.ts'

export type WrittenSource = Pick<Use, 'source' | 'relativeTo'>

/** The value of a constant, by its name. */
export type LookUp = (name: string) => Expression

const AS_TEXT = / \. (?:href|toString \()$/

/** The files in `new URL('./a.css', import.meta.url)` or `import.meta.resolve('./a.css')`, also behind a constant. */
export function moduleUrlsOf(expression: Expression, lookUp?: LookUp): WrittenSource[] {
  const shape = shapeOf(expression).replace(AS_TEXT, '')
  const [path, base = []] = splitAtCommas(expression.find(({ children }) => children)?.children ?? [])
  const paths = literalsOf(path).filter((literal) => !isUrl(literal))
  if (shape === 'new URL (' && shapeOf(base) === 'import . meta . url') return paths.map(besideModule)
  if (shape === 'import . meta . resolve (') {
    return paths.map((source) =>
      source.startsWith('.') ? besideModule(source) : { source, relativeTo: 'import' },
    )
  }
  return outcomesOf(lookUp?.(shape)).flatMap((outcome) => moduleUrlsOf(outcome))
}

/** The tokens with spaces between them. Of brackets, only the opening one shows. */
function shapeOf(expression: Expression): string {
  return expression.map(({ type, value }) => (type === 'string' ? '""' : value)).join(' ')
}

function besideModule(url: string): WrittenSource {
  const { path } = splitUrl(url)
  return { source: path.startsWith('./') ? path : `./${path}`, relativeTo: 'template' }
}
