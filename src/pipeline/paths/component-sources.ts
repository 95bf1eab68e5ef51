import { posix } from 'node:path'
import type { AssetKind, SourceRequest } from '../source-resolver.ts'

// Where there are two, the first wins: the CSS may be compiled from the SCSS, and the JavaScript from the TypeScript.
const ENDINGS: readonly (readonly [AssetKind, readonly string[]])[] = [
  ['style', ['.css', '.scss']],
  ['script', ['.ts', '.js']],
]

/** The stylesheet and the script beside a component's template, such as `Card/Card.css` for `Card/Card.html`. */
export function componentSources(
  template: string,
  exists: (request: SourceRequest) => boolean,
): SourceRequest[] {
  const stem = template.slice(0, template.length - posix.extname(template).length)
  return ENDINGS.flatMap(([kind, endings]) => {
    const candidates = endings.map((ending) => stem + ending)
    return (
      candidates.map((source) => ({ kind, identifier: source, source, declaredIn: template })).find(exists) ??
      []
    )
  })
}
