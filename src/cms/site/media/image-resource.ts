import { toBool, toInt } from '../../../languages/php/index.ts'
import { branchOf, childrenOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { fileOf, type SiteFile } from '../files/index.ts'
import { isDefined } from '../properties.ts'
import { isImage } from './processing/image-original.ts'
import type { ImageInstructions } from './processing/process-image.ts'

/** The image that the `file` property names. One that is missing gives a warning. */
export async function findImage(cObj: ContentObjectRenderer, conf: Config): Promise<SiteFile | undefined> {
  const settings = childrenOf(conf, 'file')
  const name = await nameOf(cObj, conf)
  if (name === '') return undefined
  const treatIdAsReference = toBool(await cObj.value(settings, 'treatIdAsReference'))
  const file = await fileOf(cObj.request, name, { treatIdAsReference })
  if (file && isImage(file)) return file
  cObj.warn(`"${name}" is not an image in a storage or in an extension's Resources/Public.`, conf, 'file')
  return undefined
}

/** Reads the properties below `file`: TYPO3's imgResource. */
export async function readInstructions(
  cObj: ContentObjectRenderer,
  conf: Config,
): Promise<ImageInstructions> {
  const read = (key: string): Promise<string> => cObj.value(conf, key)
  return {
    width: await read('width'),
    height: await read('height'),
    minWidth: toInt(await read('minW')),
    minHeight: toInt(await read('minH')),
    maxWidth: toInt(await read('maxW')),
    maxHeight: toInt(await read('maxH')),
    crop: isDefined(conf, 'crop') ? await read('crop') : undefined,
    cropVariant: await read('cropVariant'),
    extension: await read('ext'),
    // Of ImageMagick's parameters, only this one has a meaning here.
    quality: toInt(/-quality\s+(\d+)/.exec(await read('params'))?.[1]),
    noScale: toBool(await read('noScale')),
  }
}

async function nameOf(cObj: ContentObjectRenderer, conf: Config): Promise<string> {
  const settings = childrenOf(conf, 'file')
  const imported = (await cObj.stdWrap('', branchOf(settings, 'import'))).trim()
  if (imported === '') return (await cObj.value(conf, 'file')).trim()
  return /^\d+$/.test(imported) ? imported : (valueOf(settings, 'import') ?? '') + imported
}
