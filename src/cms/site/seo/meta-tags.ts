import { toBool, toText } from '../../../languages/php/index.ts'
import type { MetaAttribute } from '../../../page-renderer/index.ts'
import type { ContentObjectRenderer, Row } from '../contract/index.ts'
import { filesOf } from '../files/index.ts'
import { isImage, processImage } from '../media/index.ts'

export interface MetaTag {
  readonly attribute: MetaAttribute
  readonly name: string
  readonly content: string
}

const SOCIAL_FIELDS = ['og_title', 'og_description', 'og_image'].concat(
  'twitter_title',
  'twitter_description',
  'twitter_image',
  'twitter_card',
)
const SOCIAL_IMAGE = { cropVariant: 'social', maxWidth: 2000 }

/** The meta tags that a page's text fields give. */
export function metaTagsOfPage(page: Row): MetaTag[] {
  const isSocial = SOCIAL_FIELDS.some((field) => toBool(page[field]))
  return [
    ...tagsOf('name', { description: page.description, robots: robotsOf(page) }),
    ...tagsOf('property', { 'og:title': page.og_title, 'og:description': page.og_description }),
    ...tagsOf('name', {
      'twitter:title': page.twitter_title,
      'twitter:description': page.twitter_description,
      'twitter:card': isSocial ? page.twitter_card || 'summary' : '',
    }),
  ]
}

/** The tags of all Open Graph images, each followed by its details, and those of the first Twitter image. */
export async function socialImageTags(
  cObj: ContentObjectRenderer,
): Promise<{ openGraph: MetaTag[]; twitter: MetaTag[] }> {
  const openGraph = (await imagesIn('og_image', cObj)).flatMap(({ url, width, height, alt }) =>
    tagsOf('property', {
      'og:image': url,
      'og:image:url': url,
      'og:image:width': width || '',
      'og:image:height': height || '',
      'og:image:alt': alt,
    }),
  )
  const [first] = await imagesIn('twitter_image', cObj, 1)
  return {
    openGraph,
    twitter: tagsOf('name', { 'twitter:image': first?.url, 'twitter:image:alt': first?.alt }),
  }
}

function robotsOf({ no_index, no_follow }: Row): string {
  if (!toBool(no_index) && !toBool(no_follow)) return ''
  return `${toBool(no_index) ? 'noindex' : 'index'},${toBool(no_follow) ? 'nofollow' : 'follow'}`
}

function tagsOf(attribute: MetaAttribute, contents: Row): MetaTag[] {
  return Object.entries(contents)
    .map(([name, content]) => ({ attribute, name, content: toText(content).trim() }))
    .filter(({ content }) => content !== '')
}

async function imagesIn(
  field: string,
  cObj: ContentObjectRenderer,
  limit?: number,
): Promise<{ url: string; width: number; height: number; alt: string }[]> {
  const { request } = cObj
  // The field counts its references, so most pages need no query.
  if (!toBool(request.pageRecord[field])) return []
  const files = await filesOf(request).relation('pages', field, request.pageRecord)
  const images = []
  for (const file of files.filter(isImage).slice(0, limit)) {
    // An editor's broken upload must not take the page down.
    try {
      const { url, width, height } = await processImage(cObj, file, SOCIAL_IMAGE)
      images.push({
        url: new URL(url, request.url).href,
        width,
        height,
        alt: toText(file.properties.alternative),
      })
    } catch (error) {
      cObj.warn(`${file.source} is left out of ${field}. ${error instanceof Error ? error.message : error}`)
    }
  }
  return images
}
