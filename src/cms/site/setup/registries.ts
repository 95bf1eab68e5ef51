import { ConfigurationError, didYouMean } from '../../../base/errors/index.ts'
import type { ContentObject, DataProcessor, Registries, StdWrapStep } from '../contract/index.ts'
import { legacySteps } from '../markup/index.ts'
import { STD_WRAP_ORDER } from '../std-wrap/index.ts'
import { BUILT_IN } from './built-in.ts'

/** A stdWrap property of your own. It runs just before or after another, by default before `wrap`. */
export type StdWrapProperty =
  StdWrapStep | { readonly apply: StdWrapStep; readonly before?: string; readonly after?: string }

/** What an app adds to TypoScript's vocabulary. A name that release 0.1.0 had built in is an error; a later one gives way. */
export interface Additions {
  readonly contentObjects?: Readonly<Record<string, ContentObject>> | undefined
  readonly stdWrap?: Readonly<Record<string, StdWrapProperty>> | undefined
  /** `false` ignores the stdWrap properties that only TYPO3 7 had, as TYPO3 13 does. */
  readonly legacyStdWrap?: boolean | undefined
  /** By alias: a processor that all uses share, or a function that makes one for each use. */
  readonly dataProcessors?: Readonly<Record<string, DataProcessor | (() => DataProcessor)>> | undefined
}

/** Apps may have had any other name before it was built in, and keep their own. So these lists never grow. */
const RESERVED = {
  contentObjects: [
    ...['TEXT', 'COA', 'COA_INT', 'USER', 'USER_INT', 'CASE', 'LOAD_REGISTER', 'RESTORE_REGISTER'],
    ...['FLUIDTEMPLATE', 'FILE', 'FILES', 'IMAGE', 'IMG_RESOURCE', 'HMENU', 'CONTENT', 'RECORDS'],
  ],
  dataProcessors: [
    ...['files', 'split', 'comma-separated-value', 'gallery', 'menu', 'language-menu', 'database-query'],
    ...['Files', 'Split', 'CommaSeparatedValue', 'Gallery', 'Menu', 'LanguageMenu', 'DatabaseQuery'].map(
      (name) => `TYPO3\\CMS\\Frontend\\DataProcessing\\${name}Processor`,
    ),
  ],
}

export function createRegistries(additions: Additions): Registries {
  const contentObjects = join('contentObjects', BUILT_IN.contentObjects, additions.contentObjects)
  for (const [name, contentObject] of contentObjects) checkFunction(`contentObjects.${name}`, contentObject)
  const processors = join('dataProcessors', BUILT_IN.dataProcessors, additions.dataProcessors)
  const stdWrap = orderSteps(additions.stdWrap ?? {})
  if (additions.legacyStdWrap === false) for (const name of Object.keys(legacySteps)) stdWrap.delete(name)
  return {
    contentObjects,
    stdWrap,
    dataProcessors: new Map([...processors].map(([alias, processor]) => [alias, makerOf(alias, processor)])),
  }
}

function join<Value>(
  option: keyof typeof RESERVED,
  builtIn: Readonly<Record<string, Value>>,
  added: Readonly<Record<string, Value>> = {},
): Map<string, Value> {
  for (const name of Object.keys(added)) checkFree(option, name, RESERVED[option])
  return new Map(Object.entries({ ...builtIn, ...added }))
}

function makerOf(alias: string, processor: DataProcessor | (() => DataProcessor)): () => DataProcessor {
  if (typeof processor === 'function') return processor
  checkFunction(`dataProcessors.${alias}.process`, processor?.process)
  return () => processor
}

function orderSteps(added: Readonly<Record<string, StdWrapProperty>>): Map<string, StdWrapStep> {
  const order = [...STD_WRAP_ORDER]
  const steps = new Map(Object.entries(BUILT_IN.stdWrapSteps))
  for (const [name, property] of Object.entries(added)) {
    checkFree('stdWrap', name, order)
    const { apply, before, after }: Exclude<StdWrapProperty, StdWrapStep> =
      typeof property === 'function' ? { apply: property } : { ...property }
    checkFunction(`stdWrap.${name}.apply`, apply)
    const neighbour = after ?? before ?? 'wrap'
    if (!order.includes(neighbour)) {
      const message = `"stdWrap.${name}" is to run beside "${neighbour}", which is no stdWrap property.${didYouMean(neighbour, order)}`
      throw new ConfigurationError(5122, message, { name, neighbour })
    }
    order.splice(order.indexOf(neighbour) + (after === undefined ? 0 : 1), 0, name)
    steps.set(name, apply)
  }
  return new Map([...steps].sort(([a], [b]) => order.indexOf(a) - order.indexOf(b)))
}

function checkFree(option: string, name: string, taken: readonly string[]): void {
  if (!taken.includes(name)) return
  throw new ConfigurationError(5123, `The name "${name}" in "${option}" is taken. Choose another.`, {
    option,
    name,
  })
}

function checkFunction(option: string, value: unknown): void {
  if (typeof value === 'function') return
  throw new ConfigurationError(5124, `"${option}" must be a function, not ${typeof value}.`, { option })
}
