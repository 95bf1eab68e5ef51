import { escapeHtml } from '../../../base/html/index.ts'
import { toBool } from '../../../languages/php/index.ts'
import { branchOf, childrenOf, keysOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { MetaAttribute, PageRenderer } from '../../../page-renderer/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { type MetaTag, metaTagsOfPage, socialImageTags } from '../seo/index.ts'

/** One key of `page.meta`. */
interface Configured {
  readonly attribute: MetaAttribute
  readonly name: string
  readonly contents: readonly string[]
  readonly replaces: boolean
  readonly isList: boolean
}

const OPEN_GRAPH_IMAGE = /^og:image(?::|$)/

/** Adds the tags of `page.meta`. */
export async function addMetaTags(meta: Config, cObj: ContentObjectRenderer): Promise<void> {
  for (const name of keysOf(meta)) add(await read(meta, name, cObj), cObj.page)
}

/** Adds the tags of the page's fields and of `page.meta`. A field wins, unless the other has `replace`. */
export async function addMetaTagsWithFields(meta: Config, cObj: ContentObjectRenderer): Promise<void> {
  const { page, request } = cObj
  const configured: Configured[] = []
  for (const name of keysOf(meta)) configured.push(await read(meta, name, cObj))
  const isReplaced = (name: string): boolean =>
    configured.some((tag) => tag.replaces && tag.contents.length > 0 && tag.name.toLowerCase() === name)
  // What a content object has set, such as the description of the article it shows, beats the field too.
  const isFree = (attribute: MetaAttribute, name: string): boolean =>
    !isReplaced(name) && page.getMetaTag(attribute, name) === undefined

  const { openGraph, twitter } = await socialImageTags(cObj)
  const fields = [
    ...metaTagsOfPage(request.pageRecord),
    ...(isFree('name', 'twitter:image') ? twitter : []),
  ].filter(({ attribute, name }) => isFree(attribute, name))
  for (const { attribute, name, content } of fields) page.setMetaTag(attribute, name, content)
  const images = isFree('property', 'og:image') ? openGraph : []
  for (const tag of configured) {
    const { attribute, name, contents } = tag
    if (images.length > 0 && OPEN_GRAPH_IMAGE.test(name)) {
      images.push(...contents.map((content) => ({ attribute, name, content })))
    } else if (!fields.some((field) => field.name === name.toLowerCase())) add(tag, page)
  }
  // An image's details follow it, and may equal another's. `setMetaTag` would group and merge them.
  if (images.length > 0) page.addHeaderData(images.map(write).join(''))
}

async function read(meta: Config, name: string, cObj: ContentObjectRenderer): Promise<Configured> {
  const conf = childrenOf(meta, name)
  const isHeader = toBool(conf.httpEquivalent) || name.toLowerCase() === 'refresh'
  const attribute = valueOf(conf, 'attribute')?.toLowerCase() || (isHeader ? 'http-equiv' : 'name')
  const list = branchOf(conf, 'value')
  const contents = list ? keysOf(list).map((key) => valueOf(list, key) ?? '') : [await cObj.value(meta, name)]
  return {
    attribute: attribute as MetaAttribute,
    name,
    contents: contents.map((content) => content.trim()).filter((content) => content !== ''),
    replaces: toBool(conf.replace),
    isList: list !== undefined,
  }
}

function add({ attribute, name, contents, replaces, isList }: Configured, page: PageRenderer): void {
  if (page.getMetaTag(attribute, name) !== undefined && !replaces && !isList) return
  for (const [index, content] of contents.entries()) {
    page.setMetaTag(attribute, name, content, { replace: index === 0 && replaces })
  }
}

function write({ attribute, name, content }: MetaTag): string {
  return `<meta ${escapeHtml(attribute)}="${escapeHtml(name)}" content="${escapeHtml(content)}">`
}
