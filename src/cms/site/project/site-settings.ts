import { join } from 'node:path'
import { isObject } from '../../../base/configuration/index.ts'
import type { Logger } from '../../../base/errors/index.ts'
import { isNumeric, toText } from '../../../languages/php/index.ts'
import type { Row } from '../contract/index.ts'
import type { SiteSet } from './site-sets.ts'
import type { YamlFiles } from './yaml-files.ts'

const TRUTHS = new Map([
  ...['1', 'true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['0', 'false', 'no', 'off'].map((word) => [word, false] as const),
])
const COLOR = /^(?:#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})|rgba?\([\d\s.,%/]+\))$/i

const asText = (value: unknown): string | undefined => (typeof value === 'object' ? undefined : String(value))
const asInteger = (value: unknown): number | undefined =>
  /^-?\d+$/.test(asText(value) ?? '') ? Number(value) : undefined

/** By a definition's `type`: the value as that type, or `undefined` if it cannot be one. */
const CONVERTERS: Record<string, (value: unknown) => unknown> = {
  string: asText,
  text: asText,
  url: asText,
  int: asInteger,
  page: asInteger,
  number: (value) => (isNumeric(asText(value) ?? '') ? Number(value) : undefined),
  bool: (value) => TRUTHS.get(asText(value)?.toLowerCase() ?? ''),
  color: (value) => (value === '' || COLOR.test(asText(value) ?? '') ? value : undefined),
  stringlist(value) {
    // TYPO3's backend writes an empty list as `{  }`.
    if (isObject(value) && Object.keys(value).length === 0) return []
    const isList = Array.isArray(value) && value.every((item) => asText(item) !== undefined)
    return isList ? value.map(String) : undefined
  },
}

/** The settings in force, nested: the definitions' defaults, then the sets' values, then each of `own`. */
export function resolveSettings(
  sets: readonly SiteSet[],
  own: readonly unknown[],
  yaml: YamlFiles,
  logger: Logger,
): Row {
  const definitions = new Map(sets.flatMap((set) => definitionsOf(set, yaml)))
  const values = new Map([...definitions].map(([key, definition]) => [key, definition.default]))
  const ofSets = sets.map(({ folder, values }) => values.settings ?? yaml.read(join(folder, 'settings.yaml')))
  for (const layer of [...ofSets, ...own]) {
    for (const [key, value] of leavesOf(layer, (path) => definitions.has(path))) values.set(key, value)
  }
  for (const [key, { type, default: standard }] of definitions) {
    const convert = Object.hasOwn(CONVERTERS, String(type)) ? CONVERTERS[String(type)] : undefined
    if (convert === undefined) continue
    const given = values.get(key)
    const converted = convert(given)
    values.set(key, converted ?? convert(standard) ?? standard)
    if (converted !== undefined || given === standard) continue
    logger.warn(`The setting "${key}" is ${JSON.stringify(given)}, which is no ${type}. Its default is used.`)
  }
  return nest(values)
}

/** Settings as TypoScript's constants: true is `1`, false is empty, and a list has numbered keys. */
export function constantsOf(settings: unknown, prefix = ''): Record<string, string> {
  const entries = Object.entries(settings ?? {}).flatMap(([key, value]) =>
    typeof value === 'object' && value !== null
      ? Object.entries(constantsOf(value, `${prefix}${key}.`))
      : [[prefix + key, toText(value)]],
  )
  return Object.fromEntries(entries)
}

function definitionsOf({ folder }: SiteSet, yaml: YamlFiles): [string, Row][] {
  const file = join(folder, 'settings.definitions.yaml')
  return Object.entries(yaml.read(file).settings ?? {}).map(([key, definition]) => {
    if (isObject(definition) && 'default' in definition) return [key, definition]
    throw yaml.error(file, ['settings', key], `The setting "${key}" needs a "type" and a "default".`)
  })
}

/** Values by their dotted keys, however the file nests them. */
function leavesOf(tree: unknown, isLeaf: (path: string) => boolean, prefix = ''): [string, unknown][] {
  return Object.entries(isObject(tree) ? tree : {}).flatMap(([key, value]): [string, unknown][] => {
    const path = prefix + key
    return isObject(value) && !isLeaf(path) ? leavesOf(value, isLeaf, `${path}.`) : [[path, value]]
  })
}

function nest(values: ReadonlyMap<string, unknown>): Row {
  const tree: Row = {}
  for (const [path, value] of values) {
    const keys = path.split('.')
    if (keys.includes('__proto__')) continue
    const last = keys.pop() ?? ''
    let holder = tree
    for (const key of keys) {
      if (!Object.hasOwn(holder, key) || !isObject(holder[key])) holder[key] = {}
      holder = holder[key] as Row
    }
    holder[last] = value
  }
  return tree
}
