import { posix } from 'node:path'
import { isUrl } from '../paths/is-url.ts'
import { applyEdits, type Edit } from '../scripts/code-edits.ts'
import { rewriteUrls } from '../styles/scan-stylesheet.ts'
import { loadLexer } from '../tools/load-tools.ts'

const SOURCE_MAP_COMMENT = /\/[/*]# sourceMappingURL=\S+(?: \*\/)?\s*$/

/** A built stylesheet for a `<style>` element, where relative URLs would start at the page and not at `file`. */
export function relocateStylesheet(built: string, base: string, file: string): string {
  return rewriteUrls(withoutSourceMap(built), (url) =>
    isUrl(url) || /^(?:$|#|%23|[a-z][\w+.-]*:)/i.test(url) ? undefined : base + beside(file, url),
  )
}

/** A built script for an inline element, with its imports and `import.meta.url` as they were in `file`. */
export function relocateScript(built: string, base: string, file: string): string {
  const code = withoutSourceMap(built)
  if (!code.includes('import')) return code
  const edits = loadLexer()
    .parse(code)[0]
    .flatMap(({ type, specifier, start, end }): Edit | [] => {
      if (type === 'import-meta') {
        if (!code.startsWith('.url', end)) return []
        const ownUrl = `new URL(${JSON.stringify(base + file)},document.baseURI).href`
        return { start, end: end + '.url'.length, parts: [ownUrl] }
      }
      if (!specifier || !/^\.\.?\//.test(specifier)) return []
      const literal = JSON.stringify(base + beside(file, specifier))
      // The lexer counts the quotes as part of a dynamic specifier only.
      return { start, end, parts: [type === 'dynamic' ? literal : literal.slice(1, -1)] }
    })
  return applyEdits(code, edits).join('')
}

function beside(file: string, relativeUrl: string): string {
  return posix.join(posix.dirname(file), relativeUrl)
}

export function withoutSourceMap(code: string): string {
  return code.replace(SOURCE_MAP_COMMENT, '').trimEnd()
}
