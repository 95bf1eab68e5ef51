import { commaList, toBool, toInt } from '../../../../languages/php/index.ts'
import { childrenOf, valueOf } from '../../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../../contract/index.ts'
import { isOn } from '../../properties.ts'

/** Gives the new value, or `undefined` to remove the attribute. */
type Fix = (value: string, setting: string, rule: Config) => string | undefined

/** In the order in which they run. */
const FIXES: Readonly<Record<string, Fix>> = {
  trim: (value) => value.trim(),
  intval: (value) => String(toInt(value)),
  lower: (value) => value.toLowerCase(),
  upper: (value) => value.toUpperCase(),
  range(value, setting) {
    const [low, high] = commaList(setting).map(toInt)
    return String(Math.min(Math.max(toInt(value), low ?? 0), high ?? Number.POSITIVE_INFINITY))
  },
  list(value, setting, rule) {
    const allowed = commaList(setting)
    return allowed.some((item) => isSame(item, value, rule)) ? value : allowed[0]
  },
  removeIfFalse: (value, setting) =>
    (setting === 'blank' ? value !== '' : toBool(value)) ? value : undefined,
  removeIfEquals: (value, setting, rule) => (isSame(value, setting, rule) ? undefined : value),
  prefixRelPathWith: (value, setting) => (/^(?:[a-z][a-z\d+.-]*:|\/)/i.test(value) ? value : setting + value),
}

/** The fixes for which 0 is a value, and does not mean "off". */
const TAKES_ZERO = ['removeIfEquals', 'range', 'list']

/** One attribute after its `fixAttrib` rule. `undefined` stands for an absent one. */
export async function fixAttribute(
  written: string | undefined,
  rule: Config,
  cObj: ContentObjectRenderer,
): Promise<string | undefined> {
  if (isOn(rule, 'unset')) return undefined
  let value = valueOf(rule, 'set') || (written ?? (valueOf(rule, 'default') || undefined))
  if (value === undefined && isOn(rule, 'always')) value = ''
  for (const [name, fix] of Object.entries(FIXES)) {
    const setting = valueOf(rule, name) ?? ''
    const applies = TAKES_ZERO.includes(name) ? setting !== '' : toBool(setting)
    if (applies && value !== undefined) value = fix(value, setting, rule)
  }
  const userFunction = valueOf(rule, 'userFunc')
  if (value === undefined || !userFunction) return value
  return cObj.callUserFunction(userFunction, childrenOf(rule, 'userFunc'), value)
}

function isSame(a: string, b: string, rule: Config): boolean {
  return isOn(rule, 'casesensitiveComp') ? a === b : a.toLowerCase() === b.toLowerCase()
}
