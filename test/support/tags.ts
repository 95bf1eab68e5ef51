import { parse } from 'parse5'

export const DOCUMENT = '<!doctype html><html><head></head><body></body></html>'

/** The elements in a document's head and body, as a browser would parse them. */
export function parseTags(html) {
  const root = parse(html).childNodes.find((node) => node.nodeName === 'html')
  const inside = (name) => elementsIn(root.childNodes.find((node) => node.nodeName === name))
  return { head: inside('head'), body: inside('body') }
}

function elementsIn(parent) {
  return parent.childNodes
    .filter((node) => node.tagName)
    .map((node) => {
      const text = node.childNodes.map((child) => child.value ?? '').join('')
      const attributes = Object.fromEntries(node.attrs.map(({ name, value }) => [name, value]))
      return { tag: node.tagName, attributes, ...(text === '' ? {} : { text }) }
    })
}

/** Each asset of a document as its URL or its code. */
export function assetsIn(html) {
  const { head, body } = parseTags(html)
  const brief = (tags) =>
    tags
      .filter(({ tag }) => ['link', 'script', 'style'].includes(tag))
      .map(({ attributes, text }) => attributes.src ?? attributes.href ?? text)
  return { head: brief(head), body: brief(body) }
}
