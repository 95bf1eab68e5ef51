import { htmlSpecialChars, toBool, toInt } from '../../../languages/php/index.ts'
import { branchOf, childrenOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObject, ContentObjectRenderer } from '../contract/index.ts'
import { wrap } from '../std-wrap/index.ts'
import { linkToEnlarged } from './image-link.ts'
import { findImage, readInstructions } from './image-resource.ts'
import { processImage } from './processing/process-image.ts'
import { type ChosenImage, fillMarkers, renderSourceCollection } from './source-collection.ts'

const DEFAULT_ELEMENT =
  '<img src="###SRC###" width="###WIDTH###" height="###HEIGHT###" ###PARAMS### ###ALTPARAMS### ###SELFCLOSINGTAGSLASH###>'

/** IMAGE and IMG_RESOURCE. */
export const imageObjects: Readonly<Record<string, ContentObject>> = {
  async IMAGE(conf, cObj) {
    if (!(await cObj.checkIf(childrenOf(conf, 'if')))) return ''
    const image = await chooseImage(cObj, conf)
    let html = ''
    if (image) {
      html = await linkImage(cObj, conf, image, await renderElement(cObj, conf, image))
      html = wrap(html, await cObj.value(conf, 'wrap'))
    }
    return cObj.stdWrap(html, branchOf(conf, 'stdWrap'))
  },

  async IMG_RESOURCE(conf, cObj) {
    const image = await chooseImage(cObj, conf)
    if (!image) return ''
    const { url } = await processImage(cObj, image.file, image.instructions)
    return cObj.stdWrap(url, branchOf(conf, 'stdWrap'))
  },
}

async function chooseImage(cObj: ContentObjectRenderer, conf: Config): Promise<ChosenImage | undefined> {
  const file = await findImage(cObj, conf)
  return file && { file, instructions: await readInstructions(cObj, childrenOf(conf, 'file')) }
}

async function renderElement(cObj: ContentObjectRenderer, conf: Config, image: ChosenImage): Promise<string> {
  const { url, width, height } = await processImage(cObj, image.file, image.instructions)
  const layout = childrenOf(childrenOf(conf, 'layout'), await cObj.value(conf, 'layoutKey'))
  const params = await cObj.value(conf, 'params')
  return fillMarkers((await cObj.value(layout, 'element')) || DEFAULT_ELEMENT, {
    src: htmlSpecialChars(url),
    width,
    height,
    params: params && ` ${params}`,
    altParams: await textAttributes(cObj, conf),
    sourceCollection: await renderSourceCollection(cObj, image, childrenOf(conf, 'sourceCollection'), layout),
  })
}

async function textAttributes(cObj: ContentObjectRenderer, conf: Config): Promise<string> {
  const alt = (await cObj.value(conf, 'altText')).trim()
  const ifEmpty = await cObj.value(conf, 'emptyTitleHandling')
  const title = (await cObj.value(conf, 'titleText')).trim() || (ifEmpty === 'useAlt' ? alt : '')
  const hasTitle = title !== '' || ifEmpty === 'keepEmpty'
  return ` alt="${htmlSpecialChars(alt)}"${hasTitle ? ` title="${htmlSpecialChars(title)}"` : ''}`
}

async function linkImage(
  cObj: ContentObjectRenderer,
  conf: Config,
  { file }: ChosenImage,
  html: string,
): Promise<string> {
  const linkWrap = await cObj.value(conf, 'linkWrap')
  if (linkWrap !== '') {
    // `{1}` is the uid of the rootline's page at that level.
    const uidAt = (mark: string, level: string): string =>
      String(cObj.request.rootline[toInt(level)]?.uid ?? mark)
    return wrap(html, linkWrap.replace(/\{(\d)\}/, uidAt))
  }
  return toBool(conf.imageLinkWrap)
    ? linkToEnlarged(cObj, html, file, childrenOf(conf, 'imageLinkWrap'))
    : html
}
