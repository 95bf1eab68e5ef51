import { resolve } from 'node:path'
import type { Metafile } from 'esbuild'
import { type BuildContext, digestOf, hashedName } from '../../pipeline/index.ts'
import { chunksOf } from './metafile.ts'
import { DRAFT_NAME, type EsbuildResult } from './run-esbuild.ts'
import { STYLE_MARK } from './source-plugin.ts'

const STYLE_IMPORT = new RegExp(String.raw`import\s*"${STYLE_MARK}[^"]*";?`, 'g')
const LAZY_IMPORT = new RegExp(String.raw`import\(\s*"\./(${DRAFT_NAME.source})"\s*\)`, 'g')
/** The way to a linked package depends on where the project is. */
const WAY_TO_PACKAGES = /^\.\.\/.*?node_modules\//

/** What follows an `import()` of this output. esbuild gives CommonJS only a default export; in development its names work too. */
export function afterImportOf(draft: string, { inputs, outputs }: Metafile): string {
  const isCommonJs = inputs[outputs[draft]?.entryPoint ?? '']?.format === 'cjs'
  return isCommonJs ? '.then(({default:m})=>Object.assign({default:m},m))' : ''
}

/**
 * Writes these outputs and all that they load, and gives our name for each of esbuild's. Its own hashes will not do:
 * they change with the place of the project, and know nothing of our changes to the code.
 */
export function writeChunks(
  entries: readonly string[],
  { metafile, texts }: EsbuildResult,
  { files, paths }: BuildContext,
): Map<string, string> {
  const chunks = new Map<string, { readonly code: string; readonly digest: string }>()
  for (const draft of new Set(entries.flatMap((entry) => chunksOf(entry, metafile, true)))) {
    const code = (texts.get(draft) ?? '')
      .replace(STYLE_IMPORT, '')
      .replace(LAZY_IMPORT, (call, lazy: string) => call + afterImportOf(lazy, metafile))
    const { entryPoint = '', inputs = {} } = metafile.outputs[draft] ?? {}
    // Two files with the same text are still two modules, each with its own state.
    const sources = [entryPoint, ...Object.keys(inputs)]
      .filter((name) => name !== '' && !name.startsWith('style:'))
      .map((name) => paths.sourceOf(resolve(paths.root, name)).replace(WAY_TO_PACKAGES, ''))
    chunks.set(draft, { code, digest: digestOf(sources + code.replace(DRAFT_NAME, '')) })
  }

  const names = new Map<string, string>()
  const withLinks = (draft: string): unknown[] =>
    [draft, ...(metafile.outputs[draft]?.imports ?? []).map(({ path }) => path)].flatMap(
      (name) => chunks.get(name)?.digest ?? [],
    )
  for (const draft of chunks.keys()) {
    const loaded = chunksOf(draft, metafile, true).map(withLinks)
    names.set(
      draft,
      hashedName(metafile.outputs[draft]?.entryPoint ?? 'shared', '.js', JSON.stringify(loaded)),
    )
  }
  const nameOf = (draft: string): string => names.get(draft) ?? draft
  for (const [draft, { code }] of chunks) files.write(nameOf(draft), code.replace(DRAFT_NAME, nameOf))
  return names
}
