import fc from 'fast-check'
import { defaultTreeAdapter, parse, serialize } from 'parse5'
import { describe, expect, it } from 'vitest'
import { compileWat } from '../../../scripts/compile-wat.js'
import { findInsertionPoints, SHORT_BODY } from '../../../src/page-renderer/document/find-insertion-points.ts'
import { FIND_TAGS } from '../../../src/page-renderer/document/find-tags.wasm.ts'
import { fillDocument, isDocument } from '../../../src/page-renderer/document/index.ts'
import { parseInsertionPoints } from '../../../src/page-renderer/document/parse-insertion-points.ts'
import { parseLongDocument } from '../../../src/page-renderer/document/parse-long-document.ts'
import {
  completeDocuments,
  earlyUnclosedDocuments,
  truncatedDocuments,
  unclosedDocuments,
} from './generated-documents.ts'

const RUNS = { seed: 2718, numRuns: 500 }
const parts = { head: '<link id="head">', footer: '<script id="footer"></script>' }
const brokenDocuments = fc.oneof(unclosedDocuments, earlyUnclosedDocuments, truncatedDocuments)

const parseAsBrowser = (html) => parse(html.replace(/^\uFEFF/, ''))
const descendants = (node) => (node.childNodes ?? []).flatMap((child) => [child, ...descendants(child)])
const byId = (root, id) => descendants(root).find((node) => node.attrs?.some(({ value }) => value === id))
const byName = (root, name) => descendants(root).find((node) => node.tagName === name)
const isContent = (node) => node.nodeName !== '#comment' && node.value?.trim() !== ''

function scanAgrees(html) {
  const scanned = findInsertionPoints(html, true)
  if (scanned === undefined) return false
  expect(scanned).toEqual(parseInsertionPoints(html))
  expect(findInsertionPoints(html, false)).toEqual({ ...scanned, headElements: [] })
  return true
}

describe('the scan', () => {
  it('answers for a good share of short and of long documents, and then agrees with parse5', () => {
    const answers = { short: [], long: [] }
    const property = fc.property(completeDocuments, (html) => {
      answers[html.length > SHORT_BODY + 1000 ? 'long' : 'short'].push(scanAgrees(html))
    })
    fc.assert(property, RUNS)

    for (const group of Object.values(answers)) {
      expect(group.length).toBeGreaterThan(100)
      expect(group.filter(Boolean).length / group.length).toBeGreaterThan(0.4)
    }
  })

  it('never disagrees with parse5 about a document that is cut off or leaves something open', () => {
    fc.assert(
      fc.property(brokenDocuments, (html) => void scanAgrees(html)),
      RUNS,
    )
  })
})

it('ships the WebAssembly that its text compiles to', async () => {
  expect(FIND_TAGS).toBe(await compileWat())
})

describe('a filled document', () => {
  it('has our tags in the head and at the end of the body, and is otherwise the same tree', () => {
    const property = fc.property(completeDocuments, (html) => {
      const tree = parseAsBrowser(fillDocument(html, parts))
      const [headTag, footerTag] = [byId(tree, 'head'), byId(tree, 'footer')]
      expect(headTag.parentNode.tagName).toBe('head')
      expect(descendants(byName(tree, 'body')).findLast(isContent) === footerTag).toBe(true)

      defaultTreeAdapter.detachNode(headTag)
      defaultTreeAdapter.detachNode(footerTag)
      expect(serialize(tree)).toBe(serialize(parseAsBrowser(html)))
    })
    fc.assert(property, RUNS)
  })

  it('keeps every character and has a footer that runs, however the document breaks off', () => {
    const property = fc.property(brokenDocuments.filter(isDocument), (html) => {
      const filled = fillDocument(html, parts)
      const tree = parseAsBrowser(filled)
      expect(byId(tree, 'head').parentNode.tagName).toBe('head')
      expect(byId(byName(tree, 'body'), 'footer').namespaceURI).toBe('http://www.w3.org/1999/xhtml')

      const rest = filled.replace(parts.head, '')
      expect([rest.replace(parts.footer, ''), rest.replace(`<body>${parts.footer}`, '')]).toContain(html)
    })
    fc.assert(property, RUNS)
  })
})

describe('leaving out the middle of a long document', () => {
  it('finds the same points as a full parse', () => {
    const agrees = (html) => {
      expect(parseLongDocument(html)).toEqual(parseInsertionPoints(html))
    }
    fc.assert(fc.property(fc.oneof(completeDocuments, brokenDocuments), agrees), RUNS)
  })

  it('fills one that has no head or body tags', () => {
    const body = '<div><p>text</p>'.repeat(20_000)
    const filled = fillDocument(`<!doctype html><title>x</title>${body}`, parts)
    expect(filled).toBe(`<!doctype html><title>x</title>${parts.head}${body}${parts.footer}`)
  })
})
