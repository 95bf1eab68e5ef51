import { ConfigurationError, didYouMean, rejectUnknownOptions } from '../../../base/errors/index.ts'
import type { ArgumentDefinitions } from './arguments.ts'
import type { ViewHelper, ViewHelperDefinition } from './view-helper.ts'

const WAYS = ['render', 'verdict', 'compile']
const OPTIONS = [
  ...WAYS,
  'arguments',
  'contentArgument',
  'additionalArguments',
  'escapeOutput',
  'escapeChildren',
  'safeInCode',
  'async',
  'lazyChildren',
  'declare',
]
const ARGUMENT_OPTIONS = ['type', 'required', 'default', 'escape', 'description']
const TYPES = ['string', 'integer', 'number', 'boolean', 'array', 'object', 'mixed']

const BRANCHES: ArgumentDefinitions = {
  // biome-ignore lint/suspicious/noThenProperty: it is Fluid's name, and never a function.
  then: { type: 'mixed', escape: true },
  else: { type: 'mixed', escape: true },
}

/**
 * Declares a ViewHelper. The types of `args` follow from `arguments`.
 *
 * @example
 * const shout = defineViewHelper({
 *   arguments: { value: { type: 'string', default: '' }, marks: { type: 'integer', default: 1 } },
 *   contentArgument: 'value',
 *   render: ({ value, marks }) => value.toUpperCase() + '!'.repeat(marks),
 * })
 */
export function defineViewHelper<const Definitions extends ArgumentDefinitions = Record<never, never>>(
  definition: ViewHelperDefinition<Definitions>,
): ViewHelper {
  rejectUnknownOptions('defineViewHelper()', definition, OPTIONS)
  if (WAYS.filter((way) => way in definition).length !== 1) {
    throw new ConfigurationError(7001, `A ViewHelper needs exactly one of ${WAYS.join(', ')}.`, {})
  }
  checkArguments(definition.arguments ?? {}, definition.contentArgument)
  const isCondition = 'verdict' in definition
  const escapeOutput = definition.escapeOutput ?? !isCondition
  return Object.freeze({
    ...definition,
    arguments: { ...definition.arguments, ...(isCondition && BRANCHES) },
    escapeOutput,
    escapeChildren: definition.escapeChildren ?? !escapeOutput,
  })
}

function checkArguments(definitions: ArgumentDefinitions, contentArgument: string | undefined): void {
  for (const [name, argument] of Object.entries(definitions)) {
    rejectUnknownOptions(`The argument "${name}"`, argument, ARGUMENT_OPTIONS)
    if (TYPES.includes(argument.type)) continue
    const hint = didYouMean(String(argument.type), TYPES) || ` The types are ${TYPES.join(', ')}.`
    const message = `The argument "${name}" has the unknown type "${argument.type}".${hint}`
    throw new ConfigurationError(7002, message, { name })
  }
  if (contentArgument !== undefined && !Object.hasOwn(definitions, contentArgument)) {
    const message = `The contentArgument "${contentArgument}" is not among the arguments. Declare it there.`
    throw new ConfigurationError(7003, message, { name: contentArgument })
  }
}
