import { childrenOf, keysOf, valueOf } from '../../../../languages/typoscript/index.ts'
import type { Config } from '../../contract/index.ts'
import { hasChildren, isOn, namesOf } from '../../properties.ts'

/** What HTMLparser does with a tag that it knows. */
export interface TagRule {
  readonly overrideAttribs: string | undefined
  /** `undefined` allows all. */
  readonly allowedAttribs: readonly string[] | undefined
  readonly fixAttrib: Config
  readonly rmTagIfNoAttrib: boolean
  readonly remap: string | undefined
  readonly protect: boolean
  readonly nesting: 'local' | 'global' | undefined
}

/** The rules by tag name, gathered from `tags` and from the lists that are short for it. */
export function readTagRules(conf: Config): Map<string, TagRule> {
  const tags = childrenOf(conf, 'tags')
  const known = new Map(namesOf(conf, 'allowTags').map((name) => [name, childrenOf(tags, name)]))
  for (const key of keysOf(tags)) {
    if (valueOf(tags, key) === '0') known.delete(key.toLowerCase())
    else if (isOn(tags, key) || hasChildren(tags, key)) known.set(key.toLowerCase(), childrenOf(tags, key))
  }
  const rules = new Map([...known].map(([name, own]) => [name, ruleOf(own)]))
  const amend = (list: string, change: Partial<TagRule>): void => {
    for (const name of namesOf(conf, list)) {
      const rule = rules.get(name)
      if (rule) rules.set(name, { ...rule, ...change })
    }
  }
  amend('localNesting', { nesting: 'local' })
  amend('globalNesting', { nesting: 'global' })
  amend('rmTagIfNoAttrib', { rmTagIfNoAttrib: true })
  amend('noAttrib', { allowedAttribs: [] })
  for (const name of namesOf(conf, 'removeTags')) {
    rules.set(name, { ...ruleOf({}), allowedAttribs: [], rmTagIfNoAttrib: true })
  }
  return rules
}

function ruleOf(own: Config): TagRule {
  const nesting = valueOf(own, 'nesting') === 'global' ? 'global' : 'local'
  return {
    overrideAttribs: valueOf(own, 'overrideAttribs') || undefined,
    // 0 allows none, as no attribute has that name.
    allowedAttribs: valueOf(own, 'allowedAttribs') ? namesOf(own, 'allowedAttribs') : undefined,
    fixAttrib: childrenOf(own, 'fixAttrib'),
    rmTagIfNoAttrib: isOn(own, 'rmTagIfNoAttrib'),
    remap: valueOf(own, 'remap') || undefined,
    protect: isOn(own, 'protect'),
    nesting: isOn(own, 'nesting') ? nesting : undefined,
  }
}
