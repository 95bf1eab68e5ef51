import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml'
import { ConfigurationError, LimitError } from '../../../base/errors/index.ts'
import { DEEPEST_XML, decodeText, findTooDeepElement } from '../../../base/text/index.ts'

/** One label. `target` is absent where it is not translated, or the translation is not approved. */
export interface Label {
  readonly source: string
  readonly target: string | undefined
}

const DECLARED_ENCODING = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/
const LEADING_SPACE = /^(\s+)(<\?xml[^>]*>)/

/** Reads the labels of an XLIFF 1.2 or 2 file, by id. Entities that a DOCTYPE declares are never expanded. */
export function parseXliff(bytes: Buffer, file: string): Map<string, Label> {
  const text = decodeText(bytes, DECLARED_ENCODING.exec(bytes.toString('latin1', 0, 200))?.[1])
    // XML allows nothing before the declaration. Swapping keeps the line numbers.
    .replace(LEADING_SPACE, '$2$1')
  const root = parse(text, file)
  if (!root || localName(root) !== 'xliff') {
    throw new ConfigurationError(5700, `${file}:1: This is not XLIFF. Its root element must be <xliff>.`, {
      file,
      line: 1,
    })
  }
  const labels = new Map<string, Label>()
  for (const unit of descendants(root, ['trans-unit', 'unit'])) {
    const { id } = unit.attributes
    if (!id) {
      const line = lineAt(text, unit.start)
      throw new ConfigurationError(5701, `${file}:${line}: <${unit.name}> has no id. Give it one.`, {
        file,
        line,
      })
    }
    labels.set(id, labelOf(unit))
  }
  return labels
}

function parse(text: string, file: string): XmlElement | null {
  const tooDeep = findTooDeepElement(text)
  if (tooDeep !== undefined) {
    const line = lineAt(text, tooDeep)
    const message = `${file}:${line}: Elements nest more than ${DEEPEST_XML} deep. Look for tags that are never closed.`
    throw new LimitError(5830, message, { limit: DEEPEST_XML, file, line })
  }
  try {
    return parseXml(text, { includeOffsets: true }).root
  } catch (error) {
    if (!(error instanceof XmlError)) throw error
    const { line, column } = error
    const reason = error.message.replace(/ \(line \d+[\s\S]*/, '')
    const message = `${file}:${line}: ${reason}. Correct the XML; text with & or < can go into <![CDATA[ ]]>.`
    throw new ConfigurationError(5702, message, { file, line, column }, { cause: error })
  }
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length
}

function labelOf(unit: XmlElement): Label {
  // XLIFF 2 spreads a text over segments; in 1.2 the unit holds it.
  const parts = localName(unit) === 'unit' ? childrenNamed(unit, ['segment', 'ignorable']) : [unit]
  const textOf = (part: XmlElement, name: string): string | undefined => childrenNamed(part, [name])[0]?.text
  const isApproved = parts.every(({ attributes }) => attributes.approved !== 'no')
  const isTranslated = isApproved && parts.some((part) => textOf(part, 'target'))
  return {
    source: parts.map((part) => textOf(part, 'source') ?? '').join(''),
    target: isTranslated
      ? parts.map((part) => textOf(part, 'target') || textOf(part, 'source')).join('')
      : undefined,
  }
}

function descendants(parent: XmlElement, names: readonly string[]): XmlElement[] {
  return parent.children
    .filter((child) => child instanceof XmlElement)
    .flatMap((child) => (names.includes(localName(child)) ? [child] : descendants(child, names)))
}

function childrenNamed(parent: XmlElement, names: readonly string[]): XmlElement[] {
  return parent.children
    .filter((child) => child instanceof XmlElement)
    .filter((child) => names.includes(localName(child)))
}

function localName({ name }: XmlElement): string {
  return name.slice(name.indexOf(':') + 1)
}
