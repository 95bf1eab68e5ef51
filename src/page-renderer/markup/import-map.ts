import { UsageError } from '../../base/errors/index.ts'
import { isUrl, type PublishedFile, type SourceResolver } from '../../pipeline/index.ts'

interface ImportMap {
  imports?: Record<string, string>
  scopes?: Record<string, Record<string, string>>
  integrity?: Record<string, string>
}

/** A module in the import map. */
export type MappedFile = PublishedFile & { readonly specifier: string }

export function linkImports(entries: ReadonlyMap<string, string>, resolver: SourceResolver): MappedFile[] {
  return [...entries].map(([specifier, source]) => ({
    specifier,
    ...(isUrl(source)
      ? { url: source }
      : resolver.link({ kind: 'script', identifier: specifier, source, needsExports: true })),
  }))
}

/** The JSON of a page's one import map: the document's own maps, with the page's entries laid over them. */
export function importMapJson(files: readonly MappedFile[], existing: readonly string[]): string {
  const own: ImportMap = {
    imports: Object.fromEntries(files.map(({ specifier, url }) => [specifier, url])),
    integrity: Object.fromEntries(
      files.flatMap(({ url, integrity }) => (integrity ? [[url, integrity]] : [])),
    ),
  }
  const maps = [...existing.map(parseImportMap), own]
  const sections = (['imports', 'scopes', 'integrity'] as const)
    .map((name) => [name, maps.flatMap((map) => Object.entries<unknown>(map[name] ?? {}))] as const)
    .filter(([, pairs]) => pairs.length > 0)
  return JSON.stringify(
    Object.fromEntries(sections.map(([name, pairs]) => [name, Object.fromEntries(pairs)])),
  )
}

function parseImportMap(text: string): ImportMap {
  try {
    return { ...JSON.parse(text.trim() || '{}') }
  } catch (cause) {
    const message = `The document's own import map is not JSON, so the page's modules cannot join it: ${String(cause)}`
    throw new UsageError(3006, message, { text }, { cause })
  }
}
