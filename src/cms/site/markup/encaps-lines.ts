import type { Work } from '../../../base/waiting/index.ts'
import { trim } from '../../../languages/php/index.ts'
import { branchOf, childrenOf, keysOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { isOn, namesOf } from '../properties.ts'
import { AttributeList, sourceOf, type Token, tokenize, VOID_ELEMENTS } from '../tags/index.ts'

/** encapsLines: gives each line an enclosing tag, or edits the one that it has. */
export function* encapsLines(text: string, conf: Config, cObj: ContentObjectRenderer): Work<string> {
  if (text === '') return ''
  const lines = text.split(/\r?\n/)
  if (lines.at(-1) === '' && lines.at(-2) === '') lines.pop()
  const bareTag = valueOf(conf, 'nonWrappedTag')?.toLowerCase() ?? ''
  const enclosing = [...namesOf(conf, 'encapsTagList'), bareTag]
  const align = trim(yield* cObj.eager.value(conf, 'defaultAlign'))

  const written: string[] = []
  for (const line of lines.map((untrimmed) => trim(untrimmed))) {
    const tokens = tokenize(line)
    const tag = enclosingTag(tokens, enclosing)
    const inner = tag ? sourceOf(tokens.slice(1, -1)) : line
    let content = yield* cObj.eager.stdWrap(inner, branchOf(conf, 'innerStdWrap_all'))
    const name = tag?.name ?? bareTag
    if (name && !isOn(conf, 'removeWrapping')) {
      const attributes = attributesFor(name, tag?.attributes ?? '', conf, align)
      content = writeElement(
        valueOf(childrenOf(conf, 'remapTag'), name.toUpperCase()) || name,
        attributes,
        content,
      )
    }
    const wrap = tag ? undefined : valueOf(conf, 'wrapNonWrappedLines')
    written.push(wrap ? yield* cObj.eager.stdWrap(content, { wrap }) : content)
  }
  return written.join('\n')
}

function enclosingTag(tokens: readonly Token[], names: readonly string[]): Token | undefined {
  const [first] = tokens
  const last = tokens.at(-1)
  if (!first?.name || !names.includes(first.name)) return undefined
  if (first === last) return first.source.endsWith('/>') ? first : undefined
  return first.kind === 'start' && last?.kind === 'end' && last.name === first.name ? first : undefined
}

function attributesFor(tagName: string, written: string, conf: Config, align: string): AttributeList {
  const attributes = new AttributeList(written)
  const additions = childrenOf(childrenOf(conf, 'addAttributes'), tagName.toUpperCase())
  for (const key of keysOf(additions)) {
    const present = attributes.get(key.toLowerCase())
    const setOnly = valueOf(childrenOf(additions, key), 'setOnly')
    const isTaken = (setOnly === 'exists' && present !== undefined) || (setOnly === 'blank' && !!present)
    const value = valueOf(additions, key)
    if (value !== undefined && !isTaken) attributes.set(key.toLowerCase(), value)
  }
  if (align && !attributes.get('align')) attributes.set('align', align)
  for (const name of attributes.names) {
    const value = attributes.get(name)
    if (value) attributes.set(name, value)
    else attributes.delete(name)
  }
  return attributes
}

function writeElement(writtenName: string, attributes: AttributeList, content: string): string {
  const name = writtenName.toLowerCase()
  return VOID_ELEMENTS.has(name) ? `<${name}${attributes} />` : `<${name}${attributes}>${content}</${name}>`
}
