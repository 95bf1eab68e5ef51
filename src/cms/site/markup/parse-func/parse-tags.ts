import { type Work, wait } from '../../../../base/waiting/index.ts'
import { branchOf, childrenOf, valueOf } from '../../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../../contract/index.ts'
import { isOn } from '../../properties.ts'
import { AttributeList, type Element, splitAtElements } from '../../tags/index.ts'
import { stripLeadingBreak, stripTrailingBreak } from './line-breaks.ts'
import { nested } from './nested.ts'
import { parseText } from './parse-text.ts'

/** parseFunc's work outside `externalBlocks`: renders its `tags` as content objects, and wraps the whole. */
export function* parseTags(html: string, conf: Config, cObj: ContentObjectRenderer): Work<string> {
  const tags = childrenOf(conf, 'tags')
  const parts = splitAtTags(html, tags)
  const isSet = (part: string | Element | undefined, key: string): boolean =>
    typeof part === 'object' && isOn(childrenOf(tags, part.start.name), key)

  let finished = ''
  let pending = ''
  for (const [index, part] of parts.entries()) {
    if (typeof part === 'string') {
      const text = isSet(parts[index - 1], 'stripNL') ? stripLeadingBreak(part) : part
      pending += yield* parseText(
        isSet(parts[index + 1], 'stripNL') ? stripTrailingBreak(text) : text,
        conf,
        cObj,
      )
    } else if (isSet(part, 'breakoutTypoTagContent')) {
      finished += (yield* finish(pending, conf, cObj)) + (yield* renderTag(part, tags, cObj))
      pending = ''
    } else {
      pending += yield* renderTag(part, tags, cObj)
    }
  }
  return finished + (yield* finish(pending, conf, cObj))
}

function splitAtTags(html: string, tags: Config): (string | Element)[] {
  return splitAtElements(html, ({ name }) => !!valueOf(tags, name))
}

function* renderTag({ start, inner }: Element, tags: Config, cObj: ContentObjectRenderer): Work<string> {
  let content = ''
  for (const part of splitAtTags(inner, tags)) {
    content += typeof part === 'string' ? part : yield* nested(cObj, renderTag(part, tags, cObj))
  }
  if (isOn(childrenOf(tags, start.name), 'stripNL')) content = stripTrailingBreak(stripLeadingBreak(content))

  const { current, parameters } = cObj
  cObj.current = content
  cObj.parameters = { ...new AttributeList(start.attributes).allDecoded(), allParams: start.attributes }
  try {
    return yield* cObj.eager.renderKey(tags, start.name)
  } finally {
    cObj.current = current
    cObj.parameters = parameters
  }
}

function* finish(html: string, conf: Config, cObj: ContentObjectRenderer): Work<string> {
  const wrapped = yield* cObj.eager.stdWrap(html, branchOf(conf, 'nonTypoTagStdWrap'))
  const userFunction = valueOf(conf, 'nonTypoTagUserFunc')
  if (!userFunction) return wrapped
  return yield* wait(cObj.callUserFunction(userFunction, childrenOf(conf, 'nonTypoTagUserFunc'), wrapped))
}
