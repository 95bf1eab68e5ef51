import { htmlSpecialChars, toInt, toNumber } from '../../../languages/php/index.ts'
import { branchOf, childrenOf, keysOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import type { SiteFile } from '../files/index.ts'
import { optionSplit } from '../std-wrap/index.ts'
import { type ImageInstructions, processImage } from './processing/process-image.ts'

/** An IMAGE's file, and how its main version is made. */
export interface ChosenImage {
  readonly file: SiteFile
  readonly instructions: ImageInstructions
}

/** Fills `###NAME###` markers in one pass, so that a value is never read as a marker. Values must be HTML. */
export function fillMarkers(template: string, values: Readonly<Record<string, string | number>>): string {
  const byName = new Map(Object.entries(values).map(([name, value]) => [name.toUpperCase(), value]))
  return template.replace(/###(\w+)###/g, (_marker, name: string) => String(byName.get(name) ?? ''))
}

/** Renders the layout's `source` once for each entry of `sourceCollection` whose `if` holds. */
export async function renderSourceCollection(
  cObj: ContentObjectRenderer,
  image: ChosenImage,
  collection: Config,
  layout: Config,
): Promise<string> {
  const sources: Config[] = []
  for (const key of keysOf(collection)) {
    const source = branchOf(collection, key)
    if (source && (await cObj.checkIf(childrenOf(source, 'if')))) sources.push(source)
  }
  const layouts = optionSplit(layout, sources.length)
  let html = ''
  for (const [index, source] of sources.entries()) {
    const template = await cObj.value(layouts[index], 'source')
    if (template === '') continue
    const instructions = { ...image.instructions, ...(await overridesOf(cObj, source)) }
    const { url, width, height } = await processImage(cObj, image.file, instructions)
    const own = keysOf(source).map((key) => [key, htmlSpecialChars(valueOf(source, key) ?? '')])
    html += fillMarkers(template, { ...Object.fromEntries(own), src: htmlSpecialChars(url), width, height })
  }
  return html
}

async function overridesOf(cObj: ContentObjectRenderer, source: Config): Promise<ImageInstructions> {
  const density = toNumber(await cObj.value(source, 'pixelDensity')) || 1
  const side = async (key: string): Promise<string> =>
    (await cObj.value(source, key)).replace(/^\d+/, (pixels) => String(Math.round(Number(pixels) * density)))
  const overrides = {
    width: await side('width'),
    height: await side('height'),
    minWidth: toInt(await side('minW')),
    minHeight: toInt(await side('minH')),
    maxWidth: toInt(await side('maxW')),
    maxHeight: toInt(await side('maxH')),
    quality: toInt(await cObj.value(source, 'quality')),
    extension: await cObj.value(source, 'ext'),
  }
  return Object.fromEntries(Object.entries(overrides).filter(([, value]) => value))
}
