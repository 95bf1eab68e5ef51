import { isFile } from '../../base/text/index.ts'
import type { BuildContext } from '../build-context.ts'
import { kindOf } from '../paths/file-types.ts'
import { type CompiledStyle, Origins } from './compiled-style.ts'
import type { MapSources } from './transform-css.ts'

/** What the source map of a stylesheet leads to: the files that its author wrote, and not what a compiler made of them. */
export function mapSourcesOf(
  file: string,
  style: CompiledStyle,
  { paths, inputs }: BuildContext,
): MapSources {
  if (style.maps.length === 0) return { sources: [{ file: paths.sourceOf(file), text: style.css }] }
  const origins = new Origins(file, style)
  const indexes = new Map<string, number>()
  const sources: MapSources['sources'][number][] = []
  const add = (path: string): number => {
    // A plugin can name any file as a source, and the map is served.
    const text = kindOf(path) === 'style' && isFile(path) ? inputs.readText(path) : ''
    indexes.set(path, sources.length)
    return sources.push({ file: paths.sourceOf(path), text }) - 1
  }
  return {
    sources,
    trace(position) {
      const { file: path, line = 1, column = 1 } = origins.at(position.line + 1, position.column + 1)
      return { source: indexes.get(path) ?? add(path), line: line - 1, column: column - 1 }
    },
  }
}
