import { dirname, relative, sep } from 'node:path'
import {
  type BuildContext,
  findTsconfig,
  lineAt,
  loadEsbuild,
  loaderOf,
  type Reference,
  readSource,
} from '../../pipeline/index.ts'

const BARE_IMPORT = /\bimport\s*(["'])(.+?)\1/g
const NAMED_IMPORT = /\bfrom\s*(["'])(.+?)\1/g
const EXTENSION_IMPORT = /(?<=\b(?:from|import|require)[\s(]*)(["'])(EXT:.+?)\1/g

/** A script's text, and what it says about its imports. */
export class ScriptSource {
  readonly file: string
  readonly text: string
  /** What it imports only for the effects. */
  readonly bareImports: ReadonlySet<string>

  constructor(file: string, context: BuildContext) {
    const { paths, request, inputs } = context
    const tsconfig = findTsconfig(file, context)
    for (const config of tsconfig ? paths.filesOfConfig(tsconfig) : []) inputs.readBytes(config)
    this.file = file
    this.text = readSource(file, context)
    // esbuild applies a tsconfig.json only to files that it has found by itself.
    if (this.text.includes('EXT:')) {
      this.text = this.text.replace(EXTENSION_IMPORT, (literal, _quote, specifier: string) => {
        const isKnown = paths.extensions.has(specifier.slice('EXT:'.length).split('/')[0] ?? '')
        const found = isKnown && paths.follow(this.referenceTo(specifier, 'import'), request, inputs)
        const needsConfig = found && findTsconfig(found, context) !== undefined
        return needsConfig
          ? JSON.stringify(`./${relative(dirname(file), found).replaceAll(sep, '/')}`)
          : literal
      })
    }
    this.bareImports = bareImportsIn(this.text, file)
  }

  referenceTo(specifier: string, via: Reference['via']): Reference {
    const { text, file } = this
    const places = [`'${specifier}'`, `"${specifier}"`].map((literal) => text.indexOf(literal))
    const index = places.find((at) => at !== -1)
    return { specifier, via, from: file, line: index === undefined ? undefined : lineAt(text, index) }
  }
}

function bareImportsIn(text: string, file: string): Set<string> {
  const bare = specifiersIn(text, BARE_IMPORT)
  if (bare.length === 0 || !specifiersIn(text, NAMED_IMPORT).some((named) => bare.includes(named))) {
    return new Set(bare)
  }
  try {
    // One of the two may stand in a comment.
    const options = { loader: loaderOf(file), minifyWhitespace: true, legalComments: 'none' } as const
    const { code } = loadEsbuild().transformSync(text, options)
    const named = specifiersIn(code, NAMED_IMPORT).filter((specifier) => /\.module\.\w+$/.test(specifier))
    return new Set(specifiersIn(code, BARE_IMPORT).filter((specifier) => !named.includes(specifier)))
  } catch {
    // The build reports the syntax error.
    return new Set(bare)
  }
}

function specifiersIn(text: string, statement: RegExp): string[] {
  return Array.from(text.matchAll(statement), (found) => found[2] ?? '')
}
