import type { AssetKind } from '../source-resolver.ts'
import type { BuiltFiles } from './built-files.ts'
import { hashedName } from './hashed-name.ts'

/** Built code with its source map as JSON. There is a map in development only. */
export interface MappedCode {
  readonly code: string
  readonly map?: string | undefined
}

/** Publishes the map, if there is one, and gives the code with the comment that points to it. */
export function linkSourceMap(kind: AssetKind, path: string, built: MappedCode, files: BuiltFiles): string {
  if (built.map === undefined) return built.code
  const name = hashedName(path, '.map', built.map)
  files.write(name, built.map)
  const comment = kind === 'style' ? `/*# sourceMappingURL=${name} */` : `//# sourceMappingURL=${name}`
  return `${built.code.trimEnd()}\n${comment}\n`
}

/** Puts pieces of code one below the other. */
export function joinCode(pieces: readonly MappedCode[]): MappedCode {
  const sections: { offset: { line: number; column: number }; map: unknown }[] = []
  const texts: string[] = []
  let line = 0
  for (const { code, map } of pieces) {
    const text = code.trimEnd()
    if (text === '') continue
    if (map !== undefined) sections.push({ offset: { line, column: 0 }, map: JSON.parse(map) })
    texts.push(text)
    line += text.split('\n').length
  }
  const code = texts.join('\n')
  if (sections.length === 0) return { code }
  return { code, map: JSON.stringify(texts.length === 1 ? sections[0]?.map : { version: 3, sections }) }
}
