import { TemplateSyntaxError } from '../../../base/errors/index.ts'
import { Excerpt, type Range } from './excerpt.ts'
import type { TemplateSource } from './template-source.ts'

/** What a template says about itself as a whole, wherever in it that stands. */
export interface Directives {
  /** The template without its directives and without the content of comments. */
  readonly body: Excerpt
  readonly isParsed: boolean
  readonly isEscaped: boolean
  /** Declared prefixes, with the PHP namespace that each stands for. */
  readonly declared: ReadonlyMap<string, string>
  /** Prefixes that are not Fluid's, in which `*` is a wildcard. */
  readonly ignored: ReadonlySet<string>
}

interface Findings {
  readonly removed: Range[]
  readonly declared: Map<string, string>
  readonly ignored: Set<string>
}

/** TYPO3's namespace for the ViewHelpers of content elements. Where it is registered, an undeclared `ce:` means it. */
export const CONTENT_NAMESPACE = 'TYPO3\\CMS\\FluidStyledContent\\ViewHelpers'

const PARSING = /\{parsing\s+(on|true|off|false)\s*\}/g
const ESCAPING = /\{escaping(?:Enabled)?[\s=]*(on|true|off|false)\s*\}/gi
const NAMESPACE = /\{namespace\s+([a-z*][a-z\d.*]*)\s*(?:=\s*([\w\\]+)\s*)?\}/gi
const OPENING_TAG = /<([a-z\d]+)\s[^<>]*>/gi
const XMLNS = /\sxmlns:([a-z\d.]+)=(?:"([^"]*)"|'([^']*)')/gi
const FLUID_URL = 'http://typo3.org/ns/'
const OFF = /^(?:off|false)$/i

const rangeOf = (match: RegExpExecArray): Range => [match.index, match.index + match[0].length]

export function readDirectives(source: TemplateSource): Directives {
  const whole = new Excerpt(source.text, (index) => index)
  const parsing = [...source.text.matchAll(PARSING)]
  const found: Findings = { removed: parsing.map(rangeOf), declared: new Map(), ignored: new Set() }
  const isParsed = !OFF.test(parsing[0]?.[1] ?? '')
  const isEscaped = isParsed && readEscaping(source, found)
  if (isParsed) {
    readXmlns(source, found)
    readNamespaces(source.text, found)
    findComments(source.text, found)
  }
  const { removed, declared, ignored } = found
  return { body: whole.without(removed), isParsed, isEscaped, declared, ignored }
}

function readEscaping(source: TemplateSource, { removed }: Findings): boolean {
  const [first, second] = source.text.matchAll(ESCAPING)
  if (second !== undefined) {
    const message = 'A template can have only one {escaping} modifier. Use f:format.raw for a part of it.'
    throw source.place(new TemplateSyntaxError(7011, message, {}), second.index)
  }
  if (first !== undefined) removed.push(rangeOf(first))
  return !OFF.test(first?.[1] ?? '')
}

function readNamespaces(text: string, { removed, declared, ignored }: Findings): void {
  for (const match of text.matchAll(NAMESPACE)) {
    const [, prefix = '', namespace] = match
    if (namespace === undefined) ignored.add(prefix)
    else declared.set(prefix, namespace)
    removed.push(rangeOf(match))
  }
}

/** Only the first element with an `xmlns:` attribute counts. */
function readXmlns(source: TemplateSource, found: Findings): void {
  if (!source.text.includes('xmlns:')) return
  for (const tag of source.text.matchAll(OPENING_TAG)) {
    const attributes = [...tag[0].matchAll(XMLNS)]
    if (attributes.length === 0) continue
    for (const { 1: prefix = '', 2: double, 3: single, index } of attributes) {
      source.at(tag.index + index + 1, () => declareUrl(prefix, double ?? single ?? '', found))
    }
    if (/\sdata-namespace-typo3-fluid=["']true["']/.test(tag[0])) removeWrapper(source.text, tag, found)
    return
  }
}

function declareUrl(prefix: string, url: string, { declared, ignored }: Findings): void {
  if (url.startsWith('https://typo3.org/ns/')) {
    const message = `The namespace of "${prefix}" must start with ${FLUID_URL}, not with https.`
    throw new TemplateSyntaxError(7012, message, { prefix })
  }
  if (url.startsWith(FLUID_URL)) declared.set(prefix, url.slice(FLUID_URL.length).replaceAll('/', '\\'))
  else ignored.add(prefix)
}

/** The opening tag leaves its line breaks behind. */
function removeWrapper(text: string, tag: RegExpExecArray, { removed }: Findings): void {
  for (const { 0: line, index } of tag[0].matchAll(/[^\n]+/g)) {
    removed.push([tag.index + index, tag.index + index + line.length])
  }
  const closing = `</${tag[1]}>`
  const start = text.lastIndexOf(closing)
  if (start > tag.index) removed.push([start, start + closing.length])
}

/** Comments nest. In CDATA their tags are text, and in a comment so is CDATA. */
function findComments(text: string, { removed }: Findings): void {
  let depth = 0
  let start = 0
  let isInCdata = false
  for (const { 0: mark, index } of text.matchAll(/<\/?f:comment>|<!\[CDATA\[|\]\]>/g)) {
    if (mark === '<![CDATA[') isInCdata = depth === 0
    else if (mark === ']]>') isInCdata = false
    else if (isInCdata) continue
    else if (mark === '<f:comment>') {
      if (depth === 0) start = index + mark.length
      depth++
    } else if (depth > 0) {
      depth--
      if (depth === 0) removed.push([start, index])
    }
  }
}
