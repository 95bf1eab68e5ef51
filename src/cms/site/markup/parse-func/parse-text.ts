import { type Work, wait } from '../../../../base/waiting/index.ts'
import { htmlSpecialChars } from '../../../../languages/php/index.ts'
import { branchOf, childrenOf, keysOf, valueOf } from '../../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../../contract/index.ts'
import { isOn, namesOf } from '../../properties.ts'
import { isTag, tokenize } from '../../tags/index.ts'
import { makeLinks } from './make-links.ts'

/** parseFunc's work on markup outside its `tags`: it rewrites the text, and escapes denied tags. */
export function* parseText(html: string, conf: Config, cObj: ContentObjectRenderer): Work<string> {
  const allowed = namesOf(conf, 'allowTags')
  const denied = namesOf(conf, 'denyTags')
  let result = ''
  let isInLink = false
  for (const token of tokenize(html)) {
    if (token.name === 'a') isInLink = token.kind === 'start'
    if (token.kind === 'text') {
      const text = yield* rewrite(token.source, conf, cObj)
      const makesLinks = !isInLink && isOn(conf, 'makelinks')
      result += makesLinks ? yield* makeLinks(text, childrenOf(conf, 'makelinks'), cObj) : text
    } else {
      const isDenied = isTag(token) && !lists(allowed, token.name) && lists(denied, token.name)
      result += isDenied ? htmlSpecialChars(token.source) : token.source
    }
  }
  return result
}

function* rewrite(written: string, conf: Config, cObj: ContentObjectRenderer): Work<string> {
  let text = written
  const short = childrenOf(conf, 'short')
  for (const word of keysOf(short)) text = text.replaceAll(word, () => valueOf(short, word) ?? word)
  text = yield* cObj.eager.stdWrap(text, branchOf(conf, 'plainTextStdWrap'))
  const userFunction = valueOf(conf, 'userFunc')
  return userFunction
    ? yield* wait(cObj.callUserFunction(userFunction, childrenOf(conf, 'userFunc'), text))
    : text
}

function lists(names: readonly string[], name: string): boolean {
  return names.includes(name) || names.includes('*')
}
