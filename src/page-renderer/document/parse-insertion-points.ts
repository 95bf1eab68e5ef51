import type { DefaultTreeAdapterTypes } from 'parse5'
import { loadParse5 } from '../../pipeline/index.ts'
import { COLLECTED_ELEMENTS, type InsertionPoints } from './insertion-points.ts'
import {
  closesDocument,
  skipByteOrderMark,
  skipEnding,
  skipProlog,
  skipSpaceAndComments,
} from './skip-markup.ts'
import { RAW_TEXT_ELEMENTS, readToken, type Token } from './tokenizer.ts'

type Element = DefaultTreeAdapterTypes.Element

interface ParsedDocument {
  /** Every element, also those in templates, in the order in which the parser made them. */
  readonly elements: readonly Element[]
  /** The elements that the parser never closed. */
  readonly leftOpen: ReadonlySet<Element>
}

/**
 * Finds the insertion points of any document, with a full parse. If the document ends inside something in
 * which a script would not run, both points lie before that.
 */
export function parseInsertionPoints(html: string): InsertionPoints {
  const document = parseDocument(html)
  const unclosed = findUnclosedElement(document)
  if (unclosed !== undefined) return parseInsertionPoints(html.slice(0, unclosed))

  const root = document.elements[0]
  const head = childElements(root).find(({ tagName }) => tagName === 'head')
  const body = childElements(root).find(({ tagName }) => tagName === 'body')
  const headEnd = findHeadEnd(html, root, head)
  // A frameset has no body, and runs scripts only in its head.
  const bodyEnd = body === undefined ? headEnd : findBodyEnd(html, headEnd, document.elements)
  return {
    htmlTag: root && tokenOf(html, root),
    headElements: childElements(head)
      .filter(({ tagName }) => COLLECTED_ELEMENTS.has(tagName))
      .flatMap((element) => tokenOf(html, element) ?? []),
    headEnd,
    bodyEnd,
    needsBodyTag: body !== undefined && !startsBefore(body, bodyEnd),
  }
}

function parseDocument(html: string): ParsedDocument {
  const { parse, defaultTreeAdapter } = loadParse5()
  const elements: Element[] = []
  const leftOpen = new Set<Element>()
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    createElement(...details) {
      const element = defaultTreeAdapter.createElement(...details)
      elements.push(element)
      return element
    },
    onItemPush: (element) => leftOpen.add(element),
    onItemPop: (element) => leftOpen.delete(element),
  }
  // A browser drops the byte order mark, but parse5 would take it for text. A space keeps the positions.
  parse(skipByteOrderMark(html) === 0 ? html : ` ${html.slice(1)}`, {
    sourceCodeLocationInfo: true,
    treeAdapter,
  })
  return { elements, leftOpen }
}

/** The start of the first template, raw text, SVG or MathML element that the document ends in. */
function findUnclosedElement({ elements, leftOpen }: ParsedDocument): number | undefined {
  const { NS } = loadParse5().html
  const usedEndTags = new Set<number>()
  let start: number | undefined
  // Backwards, because parse5 credits an unclosed template with the end tag of the last template in it.
  for (const element of elements.toReversed()) {
    const location = element.sourceCodeLocation
    const endTag = location?.endTag?.startOffset
    if (element.namespaceURI !== NS.HTML) {
      if (leftOpen.has(element)) start = location?.startOffset
    } else if (element.tagName === 'template' || RAW_TEXT_ELEMENTS.has(element.tagName)) {
      if (endTag === undefined || usedEndTags.has(endTag)) start = location?.startOffset
    }
    if (endTag !== undefined) usedEndTags.add(endTag)
  }
  return start
}

function findHeadEnd(html: string, root: Element | undefined, head: Element | undefined): number {
  const endTag = head?.sourceCodeLocation?.endTag
  if (endTag !== undefined) return endTag.startOffset
  const lastKnown =
    childElements(head).at(-1)?.sourceCodeLocation ??
    head?.sourceCodeLocation?.startTag ??
    root?.sourceCodeLocation?.startTag
  return skipSpaceAndComments(html, lastKnown?.endOffset ?? skipProlog(html))
}

/** The tree records neither ignored end tags nor an unfinished tag, so what follows its last tag is read here. */
function findBodyEnd(html: string, headEnd: number, elements: readonly Element[]): number {
  let position = elements.reduce((end, element) => Math.max(end, endOfLastTag(element)), headEnd)
  for (let token = readToken(html, position); token !== undefined; token = readToken(html, position)) {
    if (closesDocument(token)) {
      position = skipEnding(html, token.end)
      if (readToken(html, position) === undefined) return token.start
    } else {
      position = token.end
    }
  }
  return position
}

function endOfLastTag({ tagName, sourceCodeLocation: location }: Element): number {
  const endTag = tagName === 'html' || tagName === 'body' ? undefined : location?.endTag
  return (endTag ?? location?.startTag)?.endOffset ?? 0
}

/** An implied element has no location, and starts with its first child. */
function startsBefore(element: Element, position: number): boolean {
  const first = element.sourceCodeLocation ? element : element.childNodes[0]
  return first !== undefined && (first.sourceCodeLocation?.startOffset ?? 0) < position
}

function childElements(parent: Element | undefined): Element[] {
  return parent?.childNodes.filter((node) => 'tagName' in node) ?? []
}

function tokenOf(html: string, { sourceCodeLocation: location }: Element): Token | undefined {
  return location ? readToken(html, location.startOffset) : undefined
}
