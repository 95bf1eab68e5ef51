import {
  type BuildContext,
  isUrl,
  kindOf,
  onPageOrigin,
  publishStylesheet,
  ScriptBuilder,
  splitUrl,
} from '../../pipeline/index.ts'
import type { ScriptSource } from './script-source.ts'

const NEW_URL = /(?<=\bnew\s+URL\(\s*)(["'`])([^"'`$\n]+)\1(?=\s*,\s*import\.meta\.url\b)/g

/** Publishes what `new URL('./x.png', import.meta.url)` names, which esbuild leaves alone. */
export function publishNamedFiles(source: ScriptSource, context: BuildContext): string {
  const code = source.text
  if (!code.includes('import.meta.url')) return code
  const { paths, request, inputs, files } = context
  return code.replace(NEW_URL, (literal, _quote, written: string) => {
    const { path, suffix } = splitUrl(written)
    // The call may stand in a comment, so a missing file is no error here.
    const file = path !== '' && !isUrl(path) && paths.follow(source.referenceTo(path, 'url'), request, inputs)
    if (!file) return literal
    const kind = kindOf(file)
    if (kind === 'style') return JSON.stringify(publishStylesheet(file, context).url + suffix)
    if (kind === undefined) return JSON.stringify(`./${files.copy(file, inputs.readBytes(file))}${suffix}`)
    // A worker shares no module with the page, so it is built by itself.
    const { url } = new ScriptBuilder().link(file, context)
    return `${onPageOrigin(JSON.stringify(url)).join('')} + ${JSON.stringify(suffix)}`
  })
}
