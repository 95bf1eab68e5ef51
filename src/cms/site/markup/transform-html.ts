import { UsageError } from '../../../base/errors/index.ts'
import { escapeHtml } from '../../../base/html/index.ts'
import { commaList } from '../../../languages/php/index.ts'
import type { ContentObjectRenderer } from '../contract/index.ts'
import { AttributeList, pairTags, rewriteTag, tokenize } from '../tags/index.ts'

const FAILURE_MODES = ['removeEnclosure', 'removeTag', 'removeAttr', 'null']

/** Replaces `t3://` addresses by URLs in the attributes that `selector` lists, as in `a.href,img.src`. */
export async function transformHtml(
  html: string,
  { selector, onFailure }: { selector: string; onFailure: string },
  cObj: ContentObjectRenderer,
): Promise<string> {
  if (!FAILURE_MODES.includes(onFailure)) {
    const message = `onFailure cannot be "${onFailure}". Use one of ${FAILURE_MODES.join(', ')}.`
    throw new UsageError(5604, message, { onFailure })
  }
  const selected = commaList(selector.toLowerCase())
  const tokens = tokenize(html)
  const partners = pairTags(tokens)
  const output = tokens.map(({ source }) => source)

  for (const [index, tag] of tokens.entries()) {
    const attributes = new AttributeList(tag.attributes)
    const end = partners.get(index) ?? index
    for (const name of attributes.names) {
      const parameter = attributes.decoded(name)
      if (output[index] === '' || !selected.includes(`${tag.name}.${name}`) || !/^t3:/i.test(parameter))
        continue
      const url = await cObj.stdWrap('', { 'typolink.': { parameter, returnLast: 'url' } })
      if (url !== '') attributes.set(name, escapeHtml(url))
      else if (onFailure === 'removeAttr') attributes.delete(name)
      output[index] = rewriteTag(tag, attributes)
      if (url === '' && onFailure === 'removeTag') output.fill('', index, end + 1)
      if (url === '' && onFailure === 'removeEnclosure') output[index] = output[end] = ''
    }
  }
  return output.join('')
}
