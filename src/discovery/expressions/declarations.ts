import {
  folderSource,
  isUrl,
  kindOf,
  type SourceKind,
  splitSource,
  urlRequest,
} from '../../pipeline/index.ts'
import type { RelativeTo, Use } from '../use.ts'
import { type LookUp, moduleUrlsOf, type WrittenSource } from './module-urls.ts'
import type { Expression } from './token.ts'
import { flagOf, literalsOf, type Options, optionsOf, outcomesOf, stringOf } from './values.ts'

/** A call, tag or setting that asks for an asset, in terms that all syntaxes share. */
export interface Declaration {
  readonly kind: SourceKind | 'module' | 'preload' | 'url' | 'folder'
  readonly source: Expression | undefined
  /** Stands in for a module's missing source. */
  readonly specifier?: Expression | undefined
  /** Where it is no option, but an argument of its own. */
  readonly identifier?: Expression | undefined
  readonly options: Options
  readonly offset: number
  readonly relativeTo: RelativeTo
  /** Given where a source may be a `file:` URL. */
  readonly lookUp?: LookUp
}

export const HELPER_KINDS = new Map<string, Declaration['kind']>([
  ['css', 'style'],
  ['script', 'script'],
  ['module', 'module'],
  ['preload', 'preload'],
  ['url', 'url'],
  ['folder', 'folder'],
])
const PATH_START = /^(?:\.\.?[/\\]|EXT:)/
const ATTRIBUTE_OPTIONS = ['attributes', 'tagAttributes', 'additionalAttributes']

/** The uses in a declaration: none for a URL or a computed source, and several for a conditional one. */
export function usesOf(declaration: Declaration): Use[] {
  const { kind, options, offset } = declaration
  if (kind === 'url' || kind === 'folder') return usesOfUrl(declaration)
  const external = flagOf(options, 'external')
  if (external === true) return []
  return sourcesOf(declaration).map(({ source, relativeTo }) => ({
    kind: kind === 'preload' ? (kindOf(source) ?? 'file') : kind === 'module' ? 'script' : kind,
    source,
    identifier: identifierOf(declaration),
    offset,
    relativeTo,
    maybeInline: options.isOpen || flagOf(options, 'inline') !== false,
    asModule: kind === 'module' || (kind === 'script' && hasModuleType(options)),
    isMapped: kind === 'module',
    ...(kind === 'preload' && { isHint: true }),
    // A bare specifier may be no more than a name in the import map.
    optional:
      external === 'maybe' || (!declaration.source && relativeTo !== 'import' && !PATH_START.test(source)),
  }))
}

function usesOfUrl(declaration: Declaration): Use[] {
  const isFolder = declaration.kind === 'folder'
  const pathOf = (literal: string): string => (isFolder ? literal : splitSource(literal).path)
  return sourcesOf(declaration, pathOf).flatMap(({ source: path, relativeTo }) => {
    // The helper refuses a folder in the place of a file, so the build must not publish it.
    if (!isFolder && /[/\\]$/.test(path)) return []
    const { kind, source } = urlRequest(isFolder ? folderSource(path) : path)
    const use = { kind, source, offset: declaration.offset, relativeTo, isAnyFile: true }
    return { ...use, maybeInline: false, asModule: false, isMapped: kind === 'script', optional: false }
  })
}

function sourcesOf(
  { source, specifier, relativeTo, lookUp }: Declaration,
  pathOf = (literal: string): string => literal,
): WrittenSource[] {
  return outcomesOf(source ?? specifier).flatMap((outcome) => {
    const literal = stringOf(outcome)
    if (literal === undefined) return lookUp ? moduleUrlsOf(outcome, lookUp) : []
    return literal === '' || isUrl(literal) ? [] : { source: pathOf(literal), relativeTo }
  })
}

function identifierOf({ kind, identifier, source, specifier, options }: Declaration): string | undefined {
  const given = kind === 'module' ? source && specifier : (identifier ?? options.fields.get('identifier'))
  return stringOf(given)
}

/** The uses in `asset.css(…)` or another helper, however the engine spells the call. */
export function usesOfHelper(
  helper: string,
  [first, ...others]: readonly Expression[],
  place: Pick<Declaration, 'offset' | 'relativeTo' | 'lookUp'>,
): Use[] {
  const kind = HELPER_KINDS.get(helper)
  if (kind === undefined) return []
  const options = optionsOf(others)
  const source = kind === 'module' ? options.fields.get('source') : first
  return usesOf({ kind, source, specifier: first, options, ...place })
}

export function hasModuleType(options: Options): boolean {
  if (options.fields.size === 0) return false
  const attributes = optionsOf(ATTRIBUTE_OPTIONS.map((name) => options.fields.get(name)))
  return [options, attributes].some(({ fields }) => literalsOf(fields.get('type')).includes('module'))
}
