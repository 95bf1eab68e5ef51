import { createHash } from 'node:crypto'
import { toBool, toInt } from '../../../languages/php/index.ts'
import { branchOf, childrenOf, mergeTrees, treeFrom } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import type { SiteFile } from '../files/index.ts'
import { windowAttributes, writeAnchor } from '../links/index.ts'
import { isSafeUrl } from '../routing/index.ts'
import { offerImagePage } from './image-page.ts'
import { findImage, readInstructions } from './image-resource.ts'
import { type ProcessedImage, processImage } from './processing/process-image.ts'

/** `imageLinkWrap`: links HTML to a larger version of an image, or to a page that shows it. */
export async function linkToEnlarged(
  cObj: ContentObjectRenderer,
  html: string,
  shown: SiteFile,
  conf: Config,
): Promise<string> {
  if (!toBool(await cObj.value(conf, 'enable'))) return html
  const linked = await cObj.stdWrap(html, { 'typolink.': childrenOf(conf, 'typolink') })
  if (linked !== html) return linked

  const file = (await findImage(cObj, conf)) ?? shown
  const image = await processImage(cObj, file, await readInstructions(cObj, conf))
  const opensWindow = toBool(await cObj.value(conf, 'JSwindow'))
  // Sites that are made from options have always linked to the image itself.
  const hasPage = opensWindow || cObj.request.site.configuration !== undefined
  const isDirect = !hasPage || toBool(await cObj.value(conf, 'directImageLink'))
  const url = isDirect ? image.url : await offerImagePage(cObj, file, image, conf)
  const link = opensWindow
    ? await windowLink(cObj, html, { ...image, url }, conf)
    : await plainLink(cObj, html, url, conf)
  return cObj.stdWrap(link, branchOf(conf, 'stdWrap'))
}

async function plainLink(
  cObj: ContentObjectRenderer,
  html: string,
  url: string,
  conf: Config,
): Promise<string> {
  const link = treeFrom({ parameter: url, target: await cObj.value(conf, 'target') })
  return cObj.stdWrap(html, { 'typolink.': mergeTrees(link, childrenOf(conf, 'linkParams')) })
}

async function windowLink(
  cObj: ContentObjectRenderer,
  html: string,
  { url: ownUrl, width, height }: ProcessedImage,
  conf: Config,
): Promise<string> {
  const read = (key: string): Promise<string> => cObj.value(childrenOf(conf, 'JSwindow'), key)
  const url = (await read('altUrl')).trim() || ownUrl
  if (!isSafeUrl(url)) return html
  const [wider = 0, higher = 0] = (await read('expand')).split(',').map((pixels) => toInt(pixels))
  const features = [
    `width=${width + wider},height=${height + higher},status=0,menubar=0`,
    await read('params'),
  ]
  const name = toBool(await read('newWindow')) ? createHash('md5').update(url).digest('hex') : 'thePicture'
  const attributes = windowAttributes(cObj.page, { url, name, features })
  const target = await cObj.value(conf, 'target')
  return writeAnchor({ href: url, ...attributes, ...(target && { target }) }, html)
}
