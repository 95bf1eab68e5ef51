import { createRequire } from 'node:module'
import { extname } from 'node:path'
import { resolvePackage } from '../../base/configuration/index.ts'
import { messageOf } from '../../base/errors/index.ts'
import { parseNunjucks, registerLiquid } from '../../viewhelpers/index.ts'
import type { Finding } from './finding.ts'

interface Engine {
  readonly package: string
  readonly extensions: readonly string[]
  /** Throws the engine's own error. `load` gives the project's copy of the package. */
  parse(load: () => ReturnType<NodeJS.Require>, text: string, file: string): unknown
}

const ENGINES: readonly Engine[] = [
  { package: 'ejs', extensions: ['.ejs'], parse: (load, text) => load().compile(text, { async: true }) },
  {
    package: 'eta',
    extensions: ['.eta'],
    parse: (load, text) => new (load().Eta)().compile(text, { async: true }),
  },
  {
    package: 'pug',
    extensions: ['.pug', '.jade'],
    parse: (load, text, filename) => load().compile(text, { filename }),
  },
  { package: 'handlebars', extensions: ['.hbs', '.handlebars'], parse: (load, text) => load().parse(text) },
  {
    package: 'nunjucks',
    extensions: ['.njk', '.nunjucks', '.nunj'],
    parse: (load, text) => parseNunjucks(load(), text),
  },
  {
    package: 'liquidjs',
    extensions: ['.liquid'],
    parse(load, text) {
      const liquid = new (load().Liquid)()
      registerLiquid(liquid)
      return liquid.parse(text)
    },
  },
]

/** What the app may well have set up: tags and filters of its own, or Pug's `basedir`. */
const DEPENDS_ON_SETUP =
  /unknown block tag: (?!end)|tag "(?!end).*" not found|unknown filter|"basedir" option/

/** Parses a template with the engine that the project has installed for its ending. */
export function checkWithEngine(file: string, text: string): Finding[] {
  const engine = ENGINES.find(({ extensions }) => extensions.includes(extname(file).toLowerCase()))
  if (engine === undefined) return []
  if (resolvePackage(engine.package, file) === undefined) {
    const message = `Its syntax was not checked. Run "npm install ${engine.package}".`
    return [{ file, line: undefined, message, isWarning: true }]
  }
  try {
    engine.parse(() => createRequire(file)(engine.package), text, file)
    return []
  } catch (error) {
    return [findingOf(error, file)]
  }
}

/** Each engine has a way of its own to tell the place, and most put an excerpt into the message. */
function findingOf(error: unknown, file: string): Finding {
  const { msg, filename, line, lineno, lineNumber } = Object(error)
  const text: string = msg ?? messageOf(error)
  const lines = text.split('\n').filter(Boolean)
  const message = /^(?:Parse error|Bad template syntax)/.test(text)
    ? `${lines[0]} ${lines.findLast((part) => /^(?:Expecting|Unexpected)/.test(part)) ?? ''}`
    : lines[0]
  return {
    file: filename ?? file,
    line: Number(line ?? lineno ?? lineNumber ?? /\bline[ :](\d+)/.exec(text)?.[1]) || undefined,
    message: message?.trim() ?? text,
    isWarning: DEPENDS_ON_SETUP.test(text),
  }
}
