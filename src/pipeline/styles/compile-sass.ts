import { createRequire } from 'node:module'
import { fileURLToPath, pathToFileURL } from 'node:url'
import type { Exception, Importer, ImporterResult, Logger, SourceSpan } from 'sass'
import { AssetBuildError } from '../../base/errors/index.ts'
import type { BuildContext } from '../build-context.ts'
import { cannotBuild, detailsOf, type Place } from '../describe-asset.ts'
import { typeOf } from '../paths/file-types.ts'
import { isInPackage } from '../paths/publishable-folders.ts'
import { findPeer } from '../tools/find-peer.ts'
import type { CompiledStyle } from './compiled-style.ts'
import { findSassFile } from './find-sass-file.ts'

const SYNTAXES: Record<string, ImporterResult['syntax']> = { '.sass': 'indented', '.css': 'css' }
const NOT_FOUND = "Can't find stylesheet to import."
const TOO_NEW =
  ' If the package was written for Sass 1, as Bootstrap 5 was, install version 1 of sass or sass-embedded.'
const WHERE_SASS_LOOKS =
  'Sass looks beside the file, in the folders of the option sass.loadPaths and in packages.'

/** Compiles a `.scss` or `.sass` file. Every file that Sass reads comes through us, and so is judged and recorded. */
export function compileSass(file: string, context: BuildContext): CompiledStyle {
  const sass = loadSass(file, context)
  // Sass keeps only the message of what an importer throws.
  let importFailure: unknown
  const recording = <Result>(work: () => Result): Result => {
    try {
      return work()
    } catch (error) {
      importFailure = error
      throw error
    }
  }
  const importer: Importer<'sync'> = {
    nonCanonicalScheme: ['ext', 'pkg'],
    canonicalize(url, { containingUrl, fromImport }) {
      // Sass first tries the URL made absolute, without saying who asks. It then asks again with the URL as written.
      if (containingUrl === null) return null
      const specifier = decodeURIComponent(url).replace(/^ext:/, 'EXT:')
      const found = recording(() =>
        findSassFile(specifier, fileURLToPath(containingUrl), fromImport, context),
      )
      return found === undefined ? null : pathToFileURL(found)
    },
    load: (url) => recording(() => ({ ...read(fileURLToPath(url), context), sourceMapUrl: url })),
  }

  const { contents, syntax } = read(file, context)
  try {
    const { css, sourceMap } = sass.compileString(contents, {
      syntax,
      url: pathToFileURL(file),
      importer,
      importers: [importer],
      charset: false,
      sourceMap: true,
      alertColor: false,
      // Or a package's warnings would use up the few that Sass gives of each kind.
      verbose: true,
      logger: loggerFor(file, context),
    })
    return { css, maps: [JSON.stringify(sourceMap)] }
  } catch (cause) {
    throw importFailure ?? sassError(cause, file, sass.info, context)
  }
}

function loadSass(file: string, { paths, request, inputs }: BuildContext): typeof import('sass') {
  const main = findPeer(['sass-embedded', 'sass'], paths.root, inputs)
  const sass: typeof import('sass') | undefined = main && createRequire(import.meta.url)(main)
  // Any version may be installed, or npm would refuse Pagewright to an app that has an old one for another purpose.
  if (sass?.deprecations !== undefined) return sass
  const place = { file: paths.sourceOf(file) }
  const reason = `${typeOf(file)} files need the package sass or sass-embedded, 1.74 or newer. Run: npm install sass`
  throw new AssetBuildError(2251, cannotBuild(request, place, reason), detailsOf(request, place))
}

function read(file: string, { inputs }: BuildContext): ImporterResult {
  return { contents: inputs.readText(file), syntax: SYNTAXES[typeOf(file)] ?? 'scss' }
}

/** Tells of each deprecated feature once, and only where the project's own files use it. */
function loggerFor(file: string, context: BuildContext): Logger {
  const told = new Set<string>()
  const tell = (message: string, span: SourceSpan | undefined): void => {
    const place = placeOf(span, file, context)
    context.warn(`${[place.file, place.line].filter(Boolean).join(':')}: ${message}`)
  }
  return {
    warn(message, options) {
      if (options.deprecation) {
        const { id } = options.deprecationType
        if (told.has(id) || isInPackage(fileOf(options.span) ?? file)) return
        told.add(id)
      }
      tell(message, options.span)
    },
    debug: (message, { span }) => tell(message, span),
  }
}

function sassError(cause: unknown, file: string, info: string, context: BuildContext): unknown {
  const { sassMessage, sassStack = '', span } = cause as Partial<Exception>
  if (sassMessage === undefined) return cause
  const place = placeOf(span, file, context)
  const advice = sassMessage === NOT_FOUND ? ` ${span?.text}: ${WHERE_SASS_LOOKS}` : ''
  const mayBeTooNew = isInPackage(fileOf(span) ?? file) && !/\t1\./.test(info)
  // The mistake is often in the call of a mixin, and not in the mixin.
  const callers = sassStack.trim().includes('\n') ? `\n${sassStack.trimEnd()}` : ''
  const message = cannotBuild(
    context.request,
    place,
    sassMessage + advice + (mayBeTooNew ? TOO_NEW : '') + callers,
  )
  return new AssetBuildError(2252, message, detailsOf(context.request, place), { cause })
}

function placeOf(span: SourceSpan | undefined, entry: string, { paths }: BuildContext): Place {
  const file = fileOf(span)
  if (span === undefined || file === undefined) return { file: paths.sourceOf(entry) }
  return { file: paths.sourceOf(file), line: span.start.line + 1, column: span.start.column + 1 }
}

function fileOf(span: SourceSpan | undefined): string | undefined {
  return span?.url?.protocol === 'file:' ? fileURLToPath(span.url) : undefined
}
