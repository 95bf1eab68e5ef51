import { ASSET_OPTION_NAMES, type AssetOptions } from '../../asset-collector/index.ts'
import { isObject } from '../../base/configuration/index.ts'
import { didYouMean, UsageError } from '../../base/errors/index.ts'
import type { Attributes } from '../../base/html/index.ts'

/** The flat options of a helper. A key that is not listed here is an attribute: `defer`, `media`, `data-x`. */
export type AssetHelperOptions = Omit<AssetOptions, 'after'> & {
  /** Uses with the same identifier are one asset. The default is the source, or a hash of inline code. */
  identifier?: string
  /** Identifiers to come after, as a list or separated by commas. */
  after?: string | readonly string[]
  /** Attributes, for names that look like an option or that the engine cannot spell. */
  attributes?: Attributes
  [attribute: string]: unknown
}

/** What the collector takes. Each part holds only what was given, so that nothing else is overwritten. */
export interface SplitOptions {
  readonly identifier: string | undefined
  readonly attributes: Attributes | undefined
  readonly options: AssetOptions | undefined
}

const NOTHING_GIVEN: SplitOptions = { identifier: undefined, attributes: undefined, options: undefined }

const ASSET_OPTIONS: ReadonlySet<string> = new Set(ASSET_OPTION_NAMES)
const OPTION_NAMES = ['identifier', 'source', 'attributes', ...ASSET_OPTIONS]
const USUAL_ATTRIBUTES: ReadonlySet<string> = new Set(
  'as async blocking class crossorigin defer dir id integrity media nomodule nonce onerror onload rel title type'.split(
    ' ',
  ),
)

/** Sorts a helper's flat options into identifier, attributes and asset options. The collector checks the values. */
export function splitOptions(helper: string, given: AssetHelperOptions | undefined): SplitOptions {
  if (given === undefined) return NOTHING_GIVEN
  assertObject(helper, 'options', given)
  let attributes: Record<string, unknown> | undefined
  let options: Record<string, unknown> | undefined
  for (const name of Object.keys(given)) {
    const value = given[name]
    // Nunjucks marks its keyword arguments with `__keywords`.
    if (value === undefined || name === 'identifier' || name === '__keywords') continue
    if (name === 'source' && helper === 'module') continue
    if (ASSET_OPTIONS.has(name)) {
      options ??= {}
      options[name] = name === 'after' && typeof value === 'string' ? splitAtCommas(value) : value
    } else if (name === 'attributes') {
      assertObject(helper, 'attributes', value ?? {})
      attributes = { ...attributes, ...(value as Attributes) }
    } else {
      rejectMisspelledOption(helper, name)
      attributes ??= {}
      // Assigning would not make this one a key, and the collector could not refuse it.
      if (name === '__proto__') attributes = { ...attributes, [name]: value }
      else attributes[name] = value
    }
  }
  return { identifier: given.identifier, attributes: attributes as Attributes | undefined, options }
}

function splitAtCommas(identifiers: string): string[] {
  return identifiers.split(',').flatMap((identifier) => identifier.trim() || [])
}

/** Names the option that an attribute's name looks like a slip for, or is empty. */
export function misspellingHint(attribute: string, optionNames: readonly string[]): string {
  const isUsual = USUAL_ATTRIBUTES.has(attribute) || /^(?:aria|data)-/.test(attribute)
  return isUsual ? '' : didYouMean(attribute, optionNames)
}

function assertObject(helper: string, argument: string, value: unknown): void {
  if (isObject(value)) return
  const message = `asset.${helper}() takes its ${argument} as an object, such as { media: 'print' }.`
  throw new UsageError(4003, message, { helper, argument })
}

function rejectMisspelledOption(helper: string, name: string): void {
  const hint = misspellingHint(name, OPTION_NAMES)
  if (hint === '') return
  const message = `asset.${helper}() has no option "${name}".${hint} If it is an attribute, put it in "attributes".`
  throw new UsageError(4004, message, { helper, option: name })
}
