import { UsageError } from '../../../base/errors/index.ts'
import type { Attributes } from '../../../base/html/index.ts'
import type { ArgumentDefinitions, Arguments, FluidArray } from '../../../languages/fluid/index.ts'
import { entries, isStringable } from '../../../languages/php/index.ts'
import { type AssetHelperOptions, misspellingHint } from '../../asset/split-options.ts'

/** The arguments of all three ViewHelpers. None has a default, because only what is given overwrites. */
export const ASSET_ARGUMENTS = {
  identifier: { type: 'string', description: 'Uses with the same identifier are one asset.' },
  priority: { type: 'boolean', description: 'A script goes to the head, a stylesheet before the others.' },
  after: { type: 'mixed', description: 'Identifiers to come after, as a list or separated by commas.' },
  load: { type: 'string', description: 'Fetches a script only when: visible, idle or interaction.' },
  watch: { type: 'string', description: 'A CSS selector for the elements that "load" watches.' },
  inline: { type: 'boolean', description: 'Embeds the built file instead of linking it.' },
  external: { type: 'boolean', description: 'Leaves the source as written.' },
  useNonce: { type: 'boolean', description: 'False keeps the Content Security Policy from allowing it.' },
  additionalAttributes: { type: 'array', description: 'Attributes by name.' },
  data: { type: 'array', description: 'Attributes by name, without "data-".' },
  aria: { type: 'array', description: 'Attributes by name, without "aria-".' },
} as const satisfies ArgumentDefinitions

const ARGUMENT_NAMES = [...Object.keys(ASSET_ARGUMENTS), 'href', 'src']

/**
 * A tag's arguments as the options of an asset helper. `flags` are its boolean attributes, and `written` its
 * undeclared arguments, which are attributes too.
 */
export function toHelperOptions(
  args: Arguments<typeof ASSET_ARGUMENTS>,
  flags: Readonly<Record<string, boolean | undefined>>,
  written: Readonly<Record<string, unknown>>,
): AssetHelperOptions {
  const { identifier, priority, after, load, watch, inline, external, useNonce } = args
  // The helpers and the collector check `after`, `load` and the attributes' values.
  return {
    identifier: identifier || undefined,
    priority,
    after,
    load: load || undefined,
    watch: watch || undefined,
    inline,
    external,
    useNonce,
    attributes: attributesOf(args, flags, written),
  } as AssetHelperOptions
}

function attributesOf(
  { additionalAttributes, data, aria }: Arguments<typeof ASSET_ARGUMENTS>,
  flags: Readonly<Record<string, boolean | undefined>>,
  written: Readonly<Record<string, unknown>>,
): Attributes | undefined {
  const pairs: [name: string, value: unknown][] = []
  if (additionalAttributes) pairs.push(...prefixed('', additionalAttributes))
  if (data) pairs.push(...prefixed('data-', data))
  // ARIA's states are the words "true" and "false", not attributes that are there or not.
  for (const [name, value] of aria ? prefixed('aria-', aria) : []) {
    pairs.push([name, typeof value === 'boolean' ? `${value}` : value])
  }
  for (const name in written) pairs.push([name, written[name]])
  for (const name in flags) if (flags[name] !== undefined) pairs.push([name, flags[name]])
  if (pairs.length === 0) return undefined
  return Object.fromEntries(
    pairs.map(([name, value]) => [name, isStringable(value) ? value.toString() : value]),
  ) as Attributes
}

/** Any attribute may be written on the tag, so a slip in an argument's name would otherwise pass in silence. */
export function rejectMisspelledArguments(
  viewHelper: string,
  sourceArgument: 'href' | 'src',
  written: Readonly<Record<string, unknown>>,
): void {
  for (const name of Object.keys(written)) {
    const isOtherSource = name === 'href' || name === 'src'
    const hint = isOtherSource ? ` Did you mean ${sourceArgument}?` : misspellingHint(name, ARGUMENT_NAMES)
    if (hint === '') continue
    const message = `${viewHelper} has no argument "${name}".${hint} If it is an attribute, put it in "additionalAttributes".`
    throw new UsageError(7700, message, { viewHelper, argument: name })
  }
}

function prefixed(prefix: string, attributes: FluidArray): [string, unknown][] {
  return entries(attributes).map(([name, value]) => [prefix + name, value])
}
