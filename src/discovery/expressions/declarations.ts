import { isUrl, kindOf, type SourceKind } from '../../pipeline/index.ts'
import type { RelativeTo, Use } from '../use.ts'
import type { Expression } from './token.ts'
import { flagOf, literalsOf, type Options, optionsOf } from './values.ts'

/** A call, tag or setting that asks for an asset, in terms that all syntaxes share. */
export interface Declaration {
  readonly kind: SourceKind | 'module' | 'preload'
  readonly source: Expression | undefined
  /** Stands in for a module's missing source. */
  readonly specifier?: Expression | undefined
  /** Where it is no option, but an argument of its own. */
  readonly identifier?: Expression | undefined
  readonly options: Options
  readonly offset: number
  readonly relativeTo: RelativeTo
}

export const HELPER_KINDS = new Map<string, Declaration['kind']>([
  ['css', 'style'],
  ['script', 'script'],
  ['module', 'module'],
  ['preload', 'preload'],
])
const PATH_START = /^(?:\.\.?[/\\]|EXT:)/
const ATTRIBUTE_OPTIONS = ['attributes', 'tagAttributes', 'additionalAttributes']

/** The uses in a declaration: none for a URL or a computed source, and several for a conditional one. */
export function usesOf(declaration: Declaration): Use[] {
  const { kind, source, specifier, options, offset, relativeTo } = declaration
  const external = flagOf(options, 'external')
  if (external === true) return []
  return literalsOf(source ?? specifier)
    .filter((literal) => literal !== '' && !isUrl(literal))
    .map((literal) => ({
      kind: kind === 'preload' ? (kindOf(literal) ?? 'file') : kind === 'module' ? 'script' : kind,
      source: literal,
      identifier: identifierOf(declaration),
      offset,
      relativeTo,
      maybeInline: options.isOpen || flagOf(options, 'inline') !== false,
      asModule: kind === 'module' || (kind === 'script' && hasModuleType(options)),
      // A bare specifier may be no more than a name in the import map.
      optional: external === 'maybe' || (source === undefined && !PATH_START.test(literal)),
    }))
}

function identifierOf({ kind, identifier, source, specifier, options }: Declaration): string | undefined {
  const given = kind === 'module' ? source && specifier : (identifier ?? options.fields.get('identifier'))
  return given?.length === 1 && given[0]?.type === 'string' ? given[0].value : undefined
}

/** The uses in `asset.css(…)`, `asset.script(…)` or `asset.module(…)`, however the engine spells the call. */
export function usesOfHelper(
  helper: string,
  [first, ...others]: readonly Expression[],
  place: Pick<Declaration, 'offset' | 'relativeTo'>,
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
