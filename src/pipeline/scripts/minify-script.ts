import type { MappedCode } from '../output/source-map.ts'
import type { BrowserTargets } from '../tools/browser-targets.ts'
import { loadEsbuild } from '../tools/load-tools.ts'

/**
 * Minifies code that is already lowered for the targets. In one pass esbuild would give its helpers one-letter
 * names, which in a classic script are globals. Without a `format` it keeps such a script's top-level names.
 */
export function minifyScript({ code, map }: MappedCode, targets: BrowserTargets): MappedCode {
  const inlineMap =
    map && `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}`
  const minified = loadEsbuild().transformSync(code + (inlineMap ?? ''), {
    ...targets.script,
    minify: true,
    charset: 'utf8',
    sourcemap: map !== undefined,
    logLevel: 'silent',
  })
  return { code: minified.code, map: minified.map || undefined }
}
