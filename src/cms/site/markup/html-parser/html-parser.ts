import { type Work, wait } from '../../../../base/waiting/index.ts'
import { htmlSpecialChars } from '../../../../languages/php/index.ts'
import { childrenOf, keysOf, preparedOnce, valueOf } from '../../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../../contract/index.ts'
import { isOn } from '../../properties.ts'
import { AttributeList, isTag, pairTags, rewriteTag, type Token, tokenize } from '../../tags/index.ts'
import { fixAttribute } from './fix-attribute.ts'
import { stripEmptyTags } from './strip-empty-tags.ts'
import { readTagRules, type TagRule } from './tag-rules.ts'

const SPECIAL_ENTITIES = { '&lt;': '<', '&gt;': '>', '&quot;': '"', '&amp;': '&' }

/** By the value of `htmlSpecialChars`. */
const TEXT_MODES = new Map<string | undefined, (text: string) => string>([
  ['1', (text) => htmlSpecialChars(text)],
  ['2', (text) => htmlSpecialChars(text, { doubleEncode: false })],
  ['-1', (text) => Object.entries(SPECIAL_ENTITIES).reduce((all, pair) => all.replaceAll(...pair), text)],
])

const rulesOf = preparedOnce(readTagRules)

/** HTMLparser: removes, renames and edits tags by rule. It tidies markup, and does not make it safe. */
export function* runHtmlParser(html: string, conf: Config, cObj: ContentObjectRenderer): Work<string> {
  const rules = rulesOf(conf)
  const tokens = tokenize(html)
  // Only rules ask for a tag's partner.
  const partners = pairTags(rules.size > 0 ? tokens : [])
  const removed = findMisnested(tokens, partners, rules)
  const writeText = TEXT_MODES.get(valueOf(conf, 'htmlSpecialChars')) ?? String

  let result = ''
  for (const [index, token] of tokens.entries()) {
    if (removed.has(index)) continue
    const rule = rules.get(token.name)
    if (token.kind === 'text') result += writeText(token.source)
    else if (token.kind === 'comment') result += token.source
    else if (!rule) result += writeUnmatched(token, conf)
    else {
      const tag = yield* applyRule(token, rule, cObj)
      if (tag === '') removed.add(partners.get(index) ?? index)
      result += rule.protect ? protect(tag) : tag
    }
  }
  return isOn(conf, 'stripEmptyTags') ? stripEmptyTags(result, childrenOf(conf, 'stripEmptyTags')) : result
}

function writeUnmatched({ source }: Token, conf: Config): string {
  if (valueOf(conf, 'keepNonMatchedTags') === 'protect') return protect(source)
  return isOn(conf, 'keepNonMatchedTags') ? source : ''
}

function protect(tag: string): string {
  return tag.replaceAll('<', '&lt;').replaceAll('>', '&gt;')
}

function* applyRule(tag: Token, rule: TagRule, cObj: ContentObjectRenderer): Work<string> {
  if (tag.kind === 'end') return rule.remap ? `</${rule.remap}>` : tag.source
  const attributes = new AttributeList(rule.overrideAttribs ?? tag.attributes)
  if (rule.allowedAttribs) attributes.keep(rule.allowedAttribs)
  for (const key of keysOf(rule.fixAttrib)) {
    const name = key.toLowerCase()
    const value = yield* wait(fixAttribute(attributes.get(name), childrenOf(rule.fixAttrib, key), cObj))
    if (value === undefined) attributes.delete(name)
    else if (value !== attributes.get(name)) attributes.set(name, value)
  }
  if (rule.rmTagIfNoAttrib && attributes.names.length === 0) return ''
  const isUntouched = !rule.remap && String(attributes).trim() === tag.attributes
  return isUntouched ? tag.source : rewriteTag(tag, attributes, rule.remap)
}

/** The tags that `nesting` removes: those without a partner, and with `global` the pairs that cross an outer one. */
function findMisnested(
  tokens: readonly Token[],
  partners: ReadonlyMap<number, number>,
  rules: ReadonlyMap<string, TagRule>,
): Set<number> {
  const misnested = new Set<number>()
  const awaitedEnds: number[] = []
  for (const [index, token] of tokens.entries()) {
    const rule = isTag(token) && token.kind !== 'single' ? rules.get(token.name) : undefined
    if (!rule?.nesting && !rule?.rmTagIfNoAttrib) continue
    const partner = partners.get(index)
    if (partner === undefined) misnested.add(index)
    else if (awaitedEnds.at(-1) === index) awaitedEnds.pop()
    else if (rule.nesting === 'global' && token.kind === 'start') {
      if (partner > (awaitedEnds.at(-1) ?? partner)) misnested.add(index).add(partner)
      else awaitedEnds.push(partner)
    }
  }
  return misnested
}
