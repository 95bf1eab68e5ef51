import { extname } from 'node:path'
import { CALL_HINT } from './expressions/find-calls.ts'
import { scanFluid } from './scanners/fluid.ts'
import { scanHandlebars } from './scanners/handlebars.ts'
import { lenientInHtmlComments } from './scanners/html-comments.ts'
import { scanEjs, scanEta, scanServerCode } from './scanners/javascript.ts'
import { scanLiquid } from './scanners/liquid.ts'
import { scanNunjucks } from './scanners/nunjucks.ts'
import { scanPug } from './scanners/pug.ts'
import { scanTypoScript } from './scanners/typoscript.ts'
import type { Scanner, Use } from './use.ts'

interface Syntax {
  readonly extensions: readonly string[]
  /** A text without a match has no use, and is not scanned. */
  readonly hint: RegExp
  readonly scan: Scanner
}

// Several syntaxes may claim one extension. No two spell a use alike, so each is left to mind its own comments.
const HTML = ['.html', '.htm']

const TEMPLATES: readonly Syntax[] = [
  { extensions: ['.ejs', ...HTML], hint: CALL_HINT, scan: scanEjs },
  { extensions: ['.eta'], hint: CALL_HINT, scan: scanEta },
  { extensions: ['.pug', '.jade'], hint: CALL_HINT, scan: scanPug },
  { extensions: ['.hbs', '.handlebars', ...HTML], hint: /asset\./, scan: scanHandlebars },
  { extensions: ['.njk', '.nunjucks', '.nunj', ...HTML], hint: CALL_HINT, scan: scanNunjucks },
  { extensions: ['.liquid', ...HTML], hint: /asset_/, scan: scanLiquid },
  { extensions: ['.fluid', ...HTML], hint: /f:[aA]sset\./, scan: scanFluid },
]

const SYNTAXES: readonly Syntax[] = [
  ...TEMPLATES.map((syntax) => ({ ...syntax, scan: lenientInHtmlComments(syntax.scan) })),
  {
    extensions: ['.typoscript', '.tsconfig', '.txt'],
    hint: /include(?:CSS|JS)|shortcutIcon/,
    scan: scanTypoScript,
  },
  {
    extensions: ['.js', '.mjs', '.cjs', '.jsx', '.ts', '.mts', '.cts', '.tsx'],
    hint: CALL_HINT,
    scan: scanServerCode,
  },
]

/** The file name endings that have a syntax, with their dots. */
export const KNOWN_EXTENSIONS: ReadonlySet<string> = new Set(SYNTAXES.flatMap(({ extensions }) => extensions))

export function hasKnownSyntax(file: string): boolean {
  return KNOWN_EXTENSIONS.has(extname(file).toLowerCase())
}

/** The uses in a file, in the order of its text. A file of an unknown type is read like HTML. */
export function scanText(text: string, file: string): Use[] {
  const extension = hasKnownSyntax(file) ? extname(file).toLowerCase() : '.html'
  return SYNTAXES.filter(({ extensions, hint }) => extensions.includes(extension) && hint.test(text))
    .flatMap(({ scan }) => scan(text, file))
    .sort((a, b) => a.offset - b.offset)
}
