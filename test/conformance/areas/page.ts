import { isDeepStrictEqual } from 'node:util'
import { parse } from 'parse5'
import { normalizeTag } from '../normalize-tag.ts'
import { renderSiteCase } from '../render-site-case.ts'

const ASSET_TAGS = ['link', 'script', 'style']

export async function runCase(testCase, fixture, database) {
  const html = parse(await renderSiteCase(testCase, fixture, database)).childNodes.find(
    ({ tagName }) => tagName,
  )
  const [head, body] = ['head', 'body'].map((name) => html.childNodes.find(({ tagName }) => tagName === name))
  const [title] = elementsIn(head, ['title'])
  const { expected = {} } = testCase
  const optional = {
    title: title === undefined ? null : textOf(title),
    meta: inOrderOf(expected.meta ?? [], metaTagsIn(html)),
    htmlAttributes: attributesOf(html),
    bodyAttributes: attributesOf(body),
  }
  return {
    head: assetsIn(head),
    body: assetsIn(body),
    text: visibleTextOf(body).replace(/\s+/g, ' ').trim(),
    // A recording has these only where they are its subject.
    ...Object.fromEntries(Object.entries(optional).filter(([key]) => key in expected)),
  }
}

function assetsIn(parent) {
  return elementsIn(parent, ASSET_TAGS).map((element) => {
    const text = textOf(element).trim()
    return normalizeTag({ tag: element.tagName, attributes: attributesOf(element), ...(text && { text }) })
  })
}

function metaTagsIn(html) {
  return elementsIn(html, ['meta'])
    .map(attributesOf)
    .filter((attributes) => !('charset' in attributes) && attributes.name !== 'generator')
}

/** Meta tags are compared without their order. */
function inOrderOf(expected, tags) {
  const place = (tag) => expected.findIndex((other) => isDeepStrictEqual(tag, other))
  return tags.toSorted((a, b) => place(a) - place(b))
}

function elementsIn(parent, names) {
  return (parent.childNodes ?? []).flatMap((node) =>
    names.includes(node.tagName) ? node : elementsIn(node, names),
  )
}

function attributesOf(element) {
  return Object.fromEntries(element.attrs.map(({ name, value }) => [name, value]))
}

function textOf(element) {
  return element.childNodes.map(({ value = '' }) => value).join('')
}

function visibleTextOf(node) {
  if (ASSET_TAGS.includes(node.tagName)) return ''
  return node.value ?? (node.childNodes ?? []).map(visibleTextOf).join('')
}
