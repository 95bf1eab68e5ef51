import { join } from 'node:path'
import { isObject, siteFoldersIn } from '../base/configuration/index.ts'
import { entriesOf, isFile, parseYaml, readText } from '../base/text/index.ts'
import type { SourcePaths } from '../pipeline/index.ts'
import type { Assignment } from './scanners/typoscript.ts'

/** Every text that a site or a set gives a setting. In TypoScript it is a constant, and may name a stylesheet. */
export function listSiteSettings({ root, extensions }: SourcePaths): Assignment[] {
  const sets = [...extensions.values()]
    .map((extension) => join(extension, 'Configuration', 'Sets'))
    .flatMap((home) => entriesOf(home).map(({ name }) => join(home, name)))
  return [...sets, ...siteFoldersIn(root)].flatMap((folder) => {
    const definitions = Object.entries(read(folder, 'settings.definitions.yaml').settings ?? {})
    return [
      ...definitions.flatMap(([key, definition]) => textsIn(definition?.default, key.split('.'))),
      ...textsIn(read(folder, 'settings.yaml'), []),
      ...textsIn(read(folder, 'config.yaml').settings, []),
    ]
  })
}

function textsIn(value: unknown, path: readonly string[]): Assignment[] {
  if (typeof value === 'string') return [{ path, value, line: 1, isConditional: false }]
  if (typeof value !== 'object' || value === null) return []
  return Object.entries(value).flatMap(([key, child]) => textsIn(child, [...path, ...key.split('.')]))
}

function read(folder: string, name: string): Record<string, unknown> {
  const file = join(folder, name)
  try {
    const value = isFile(file) && parseYaml(readText(file), (_, problem) => new Error(problem)).value
    return isObject(value) ? value : {}
  } catch {
    // The site reports a broken file, with its line.
    return {}
  }
}
