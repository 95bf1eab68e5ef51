import { UsageError } from '../../../base/errors/index.ts'
import { escapeHtml } from '../../../base/html/index.ts'
import { CONTENT_NAMESPACE, defineViewHelper, type ViewHelpers } from '../../../languages/fluid/index.ts'
import { toText } from '../../../languages/php/index.ts'
import { endOfPath, treeFrom, valueOf } from '../../../languages/typoscript/index.ts'
import { type ContentObjectRenderer, rendererOf } from '../contract/index.ts'
import { fileOf, SiteFile, withCurrentFile } from '../files/index.ts'
import { translate } from '../labels/index.ts'
import { linkToEnlarged } from '../media/index.ts'

type Namespaces = Readonly<Record<string, ViewHelpers>>

const LABELS = 'LLL:EXT:fluid_styled_content/Resources/Private/Language/locallang.xlf'
const PATH = { path: { type: 'string', required: true } } as const

/** Links its children as `imageLinkWrap` does, whose properties are in `configuration`. */
const clickEnlarge = defineViewHelper({
  arguments: { image: { type: 'mixed', required: true }, configuration: { type: 'array' } },
  escapeOutput: false,
  async: true,
  async render({ image, configuration }, context) {
    const cObj = rendererOf(context)
    const isName = typeof image === 'string' || typeof image === 'number'
    const file = isName ? await fileOf(cObj.request, image) : image
    if (!(file instanceof SiteFile)) {
      const message =
        'link.clickEnlarge has no image. Pass a file from the files processor, or its uid or path.'
      throw new UsageError(5200, message, {})
    }
    const html = toText(await context.renderChildren())
    const conf = treeFrom({ ...configuration, enable: 1 })
    return withCurrentFile(cObj.request, file, () => linkToEnlarged(cObj, html, file, conf))
  },
})

/** Renders the content object at a path for the current element, or else says that it is missing. */
const definition = defineViewHelper({
  arguments: PATH,
  escapeOutput: false,
  async: true,
  async render({ path }, context) {
    const cObj = rendererOf(context)
    const { parent, key } = endOfPath(cObj.request.setup, path)
    return valueOf(parent, key) ? cObj.renderKey(parent, key) : reportMissing(cObj, path)
  },
})

const missingDefinition = defineViewHelper({
  arguments: PATH,
  escapeOutput: false,
  render: ({ path }, context) => reportMissing(rendererOf(context), path),
})

/** An app's namespaces, and the one that templates know as `ce`. The app's own ViewHelpers in it win. */
export function withContentViewHelpers(namespaces: Namespaces = {}): Namespaces {
  const ours = { 'link.clickEnlarge': clickEnlarge, definition, missingDefinition }
  return { ...namespaces, [CONTENT_NAMESPACE]: { ...ours, ...namespaces[CONTENT_NAMESPACE] } }
}

function reportMissing(cObj: ContentObjectRenderer, path: string): string {
  const { uid, pid } = cObj.data
  cObj.warn(
    `Content element ${uid} on page ${pid} cannot be shown. Define ${JSON.stringify(path)} in the setup.`,
  )
  const notice = translate(cObj.request, `${LABELS}:missingDefinition`, { arguments: [path] })
  return `<p class="ce-notice">${escapeHtml(notice)}</p>`
}
