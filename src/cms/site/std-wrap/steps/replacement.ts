import { createContext, Script } from 'node:vm'
import { ConfigurationError, LimitError, PagewrightError } from '../../../../base/errors/index.ts'
import { pcreToRegExp, toBool } from '../../../../languages/php/index.ts'
import { childrenOf, numericKeysOf, whereIs } from '../../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../../contract/index.ts'
import { isDefined } from '../../properties.ts'
import { type Steps, withOptions } from '../define-step.ts'
import { splitOptions } from '../option-split.ts'

const MAX_MILLISECONDS = 1000
const BACK_REFERENCE = /\\([\\$])|[\\$](\d\d?)|\$\{(\d\d?)\}/g

/** `replacement`: numbered rules, each with `search` and `replace`. */
export const replacementSteps: Steps = withOptions('replacement', async (content, rules, cObj) => {
  let result = content
  for (const key of numericKeysOf(rules)) result = await applyRule(result, childrenOf(rules, key), cObj)
  return result
})

async function applyRule(content: string, rule: Config, cObj: ContentObjectRenderer): Promise<string> {
  const search = await cObj.value(rule, 'search')
  if (search === '' || !isDefined(rule, 'replace')) return content
  const replace = await cObj.value(rule, 'replace')
  const isRegExp = toBool(await cObj.value(rule, 'useRegExp'))
  const isSplit = toBool(await cObj.value(rule, 'useOptionSplitReplace'))
  if (!isRegExp && !isSplit) return content.replaceAll(search, () => replace)

  const pattern = isRegExp ? compile(search, rule) : new RegExp(search.replace(/[^\w]/g, '\\$&'), 'g')
  const matches = findInTime(content, pattern, rule, cObj)
  const replacements = isSplit ? splitOptions(replace, matches.length) : []
  let result = ''
  let end = 0
  for (const [index, match] of matches.entries()) {
    const replacement = replacements[index] ?? replace
    result += content.slice(end, match.index) + (isRegExp ? fillGroups(replacement, match) : replacement)
    end = match.index + match[0].length
  }
  return result + content.slice(end)
}

function compile(search: string, rule: Config): RegExp {
  try {
    return pcreToRegExp(search)
  } catch (error) {
    if (!(error instanceof PagewrightError)) throw error
    throw new ConfigurationError(5413, `replacement.search${whereIs(rule, 'search')}: ${error.message}`, {})
  }
}

/** V8 has no limit on backtracking, and only a script's timeout can interrupt a match. */
function findInTime(
  content: string,
  pattern: RegExp,
  rule: Config,
  cObj: ContentObjectRenderer,
): RegExpExecArray[] {
  const { script, context } = cObj.request.site.shared(findInTime, () => ({
    script: new Script('find()'),
    context: createContext({}),
  }))
  context.find = () => [...content.matchAll(pattern)]
  try {
    return script.runInContext(context, { timeout: MAX_MILLISECONDS })
  } catch {
    throw new LimitError(
      5414,
      `replacement.search${whereIs(rule, 'search')} did not finish within ${MAX_MILLISECONDS} ms. Avoid nested repeats such as (a+)+.`,
      { limit: MAX_MILLISECONDS },
    )
  } finally {
    context.find = undefined
  }
}

function fillGroups(replacement: string, match: RegExpExecArray): string {
  return replacement.replace(
    BACK_REFERENCE,
    (_found, escaped?: string, plain?: string, braced?: string) =>
      escaped ?? match[Number(plain ?? braced)] ?? '',
  )
}
