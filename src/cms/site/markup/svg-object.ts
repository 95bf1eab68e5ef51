import { branchOf } from '../../../languages/typoscript/index.ts'
import { versionOfText } from '../../../page-renderer/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { dependOnFile, publicUrlOf, readTextFile } from '../files/index.ts'
import { type TagAttributes, writeTagAttributes } from '../tags/index.ts'

const DEFAULT_SIZE = { width: '600', height: '400' }

/** SVG: a file as an `<object>`, or with `renderMode = inline` its markup without scripts. */
export async function renderSvg(conf: Config, cObj: ContentObjectRenderer): Promise<string> {
  const source = (await cObj.value(conf, 'src')).trim()
  const size: TagAttributes = {}
  for (const name of Object.keys(DEFAULT_SIZE)) {
    const length = (await cObj.value(conf, name)).trim()
    if (length !== '') size[name] = length
  }
  let html: string | undefined
  if (source === '') html = await inline(withRoot(await cObj.value(conf, 'value')), size)
  else if ((await cObj.value(conf, 'renderMode')) === 'inline') html = await inline(read(source, cObj), size)
  else html = asObject(source, size, cObj)
  if (html === undefined) {
    const advice = `Set "src" to an SVG file in a storage or in an extension's Resources/Public.`
    cObj.warn(`SVG finds no image at "${source}". ${advice}`, conf, source === '' ? undefined : 'src')
  }
  return cObj.stdWrap(html ?? '', branchOf(conf, 'stdWrap'))
}

function read(source: string, { request }: ContentObjectRenderer): string {
  if (!/\.svg$/i.test(source)) return ''
  const text = readTextFile(request.site, source)
  dependOnFile(request, source, versionOfText(text))
  return text ?? ''
}

/** A `value` may be just the shapes. */
function withRoot(markup: string): string {
  if (markup.trim() === '' || /<svg[\s>]/i.test(markup)) return markup
  return `<svg xmlns="http://www.w3.org/2000/svg"${writeTagAttributes(DEFAULT_SIZE, 'SVG')}>${markup}</svg>`
}

/** parse5 is loaded on the first call. */
async function inline(markup: string, size: TagAttributes): Promise<string | undefined> {
  return (await import('./sanitizer/sanitize-svg.ts')).sanitizeSvg(markup, size)
}

function asObject(source: string, size: TagAttributes, cObj: ContentObjectRenderer): string | undefined {
  const data = /\.svg$/i.test(source) ? publicUrlOf(cObj.request, source) : undefined
  return (
    data &&
    `<object${writeTagAttributes({ data, type: 'image/svg+xml', ...DEFAULT_SIZE, ...size }, 'SVG')}></object>`
  )
}
